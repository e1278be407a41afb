package org.lesionnode.node.web;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.Tls;
import org.lesionnode.volume.UnusableInputException;

/**
 * Where HTTP is served, and to whom.
 *
 * @param password may be absent on loopback, or with accounts
 * @param hosts the names, other than localhost, under which the server may be called
 * @param accounts the file of named accounts
 */
public record WebSettings(
        InetSocketAddress address,
        String user,
        @Nullable String password,
        List<String> hosts,
        @Nullable Tls tls,
        @Nullable Path accounts) {
    @Deprecated
    public WebSettings(
            InetSocketAddress address, String user, @Nullable String password, List<String> hosts, @Nullable Tls tls) {
        this(address, user, password, hosts, tls, null);
    }

    public WebSettings {
        hosts = hosts.stream().map(host -> host.toLowerCase(Locale.ROOT)).toList();
        if (password == null && accounts == null && !address.getAddress().isLoopbackAddress()) {
            throw new UnusableInputException(
                    "HTTP on " + address.getHostString() + " needs a password: set http.password or http.accounts");
        }
        if (password == null && accounts == null && !hosts.isEmpty()) {
            throw new UnusableInputException("http.hosts needs a password: set http.password or http.accounts");
        }
    }

    public static WebSettings loopback(int port) {
        return new WebSettings(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port), "admin", null, List.of(), null, null);
    }

    /** Of the page, for the port that was bound. */
    public String url(int port) {
        String host = address.getAddress().isAnyLocalAddress()
                ? "localhost"
                : address.getAddress().getHostAddress();
        return "%s://%s:%s/"
                .formatted(tls == null ? "http" : "https", host.contains(":") ? "[" + host + "]" : host, port);
    }

    @Override
    public String toString() {
        return url(address.getPort());
    }
}
