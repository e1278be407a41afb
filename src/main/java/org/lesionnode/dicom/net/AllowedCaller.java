package org.lesionnode.dicom.net;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lesionnode.volume.UnusableInputException;

/** An AE title, or {@code *} for any, with the network from which it may call. */
public record AllowedCaller(AeTitle title, InetAddress network, int prefixBits) {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    // Numbers only: a host name would let whoever answers for DNS decide who is admitted.
    private static final Pattern FORM = Pattern.compile(
            "(.+)@\\s*(" + OCTET + "(?:\\." + OCTET + "){3}|\\[[0-9a-fA-F.]*:[0-9a-fA-F:.]+])(?:/(\\d{1,3}))?");
    private static final String ADVICE =
            "write AET@ADDRESS with a numeric address, such as MR1@10.0.0.7, MR1@[fd00::7] or \"*@10.0.0.0/24\"";

    public AllowedCaller {
        if (prefixBits < 0 || prefixBits > bitsOf(network)) {
            throw new UnusableInputException("the prefix is longer than the address");
        }
    }

    public static AllowedCaller parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new UnusableInputException(ADVICE);
        }
        try {
            InetAddress network = InetAddress.getAllByName(parts.group(2))[0];
            int prefixBits = parts.group(3) == null ? bitsOf(network) : Integer.parseInt(parts.group(3));
            return new AllowedCaller(new AeTitle(parts.group(1)), network, prefixBits);
        } catch (UnknownHostException malformed) {
            throw new UnusableInputException(ADVICE, malformed);
        }
    }

    boolean admits(InetAddress address) {
        return bitsOf(address) == bitsOf(network) && prefixOf(address).equals(prefixOf(network));
    }

    boolean admits(String callingTitle, InetAddress address) {
        return (title.text().equals("*") || title.text().equals(callingTitle)) && admits(address);
    }

    private BigInteger prefixOf(InetAddress address) {
        return new BigInteger(1, address.getAddress()).shiftRight(bitsOf(address) - prefixBits);
    }

    private static int bitsOf(InetAddress address) {
        return address.getAddress().length * Byte.SIZE;
    }
}
