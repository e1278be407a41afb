package org.lesionnode.dicom.net;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lesionnode.volume.UnusableInputException;

/** An application entity that can be called. */
public record Peer(AeTitle title, String host, int port) {
    private static final Pattern FORM = Pattern.compile("(.+)@\\s*(\\[[0-9a-fA-F:.]+]|[\\w.-]+)\\s*:\\s*(\\d{1,5})");

    public Peer {
        if (port < 1 || port > 65535) {
            throw new UnusableInputException("a port lies between 1 and 65535");
        }
    }

    public static Peer parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new UnusableInputException("write AET@HOST:PORT, such as PACS@10.0.0.5:104");
        }
        return new Peer(new AeTitle(parts.group(1)), parts.group(2), Integer.parseInt(parts.group(3)));
    }

    @Override
    public String toString() {
        return title + "@" + host + ":" + port;
    }
}
