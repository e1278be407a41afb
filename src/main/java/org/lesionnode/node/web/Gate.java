package org.lesionnode.node.web;

import com.sun.net.httpserver.Headers;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps other sites out. Loopback does not keep out a page in the administrator's browser, and a password does not either. */
final class Gate {
    private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[\\w.-]+)(:\\d+)?");
    private static final Pattern NUMERIC = Pattern.compile("\\[.*]|\\d{1,3}(\\.\\d{1,3}){3}");

    private final WebSettings settings;

    Gate(WebSettings settings) {
        this.settings = settings;
    }

    /** Another site can point its own name at this server (DNS rebinding). It cannot do so with a numeric address. */
    boolean knowsHost(Headers headers) {
        String host = headers.getFirst("Host");
        if (host == null) {
            return true;
        }
        Matcher parts = HOST.matcher(host.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return false;
        }
        String name = parts.group(1);
        return name.equals("localhost")
                || NUMERIC.matcher(name).matches()
                || settings.hosts().contains(name);
    }

    /**
     * A browser says where a request comes from, in headers that no page can set; other programs send neither. Another
     * port of the same host is another site.
     */
    static boolean isFromAnotherSite(String method, Headers headers) {
        String origin = headers.getFirst("Origin");
        if (origin == null && method.equals("GET")) {
            return false;
        }
        String site = headers.getFirst("Sec-Fetch-Site");
        if (site != null) {
            return !site.equals("same-origin") && !site.equals("none");
        }
        return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(headers.getFirst("Host"));
    }
}
