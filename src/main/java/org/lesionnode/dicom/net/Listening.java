package org.lesionnode.dicom.net;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.UnusableInputException;

/**
 * Where a {@link StoreServer} listens, for whom, and within which limits.
 *
 * @param callers may be empty on loopback alone, where that admits every caller
 * @param otherTitles which callers may call too
 */
public record Listening(
        AeTitle title,
        InetSocketAddress address,
        List<AllowedCaller> callers,
        @Nullable Tls tls,
        Limits limits,
        List<AeTitle> otherTitles) {

    /** The idle time is the longest wait for one whole PDU. */
    public record Limits(int associations, Duration idle, long instanceBytes) {}

    @Deprecated
    public Listening(
            AeTitle title, InetSocketAddress address, List<AllowedCaller> callers, @Nullable Tls tls, Limits limits) {
        this(title, address, callers, tls, limits, List.of());
    }

    public Listening {
        otherTitles = List.copyOf(otherTitles);
        callers = List.copyOf(callers);
        if (callers.isEmpty() && !address.getAddress().isLoopbackAddress()) {
            throw new UnusableInputException("Listening on " + address.getHostString()
                    + " needs a list of allowed callers: set dicom.allowed-callers");
        }
    }

    boolean admits(InetAddress caller) {
        return callers.isEmpty() || callers.stream().anyMatch(allowed -> allowed.admits(caller));
    }

    boolean admits(String callingTitle, InetAddress caller) {
        return callers.isEmpty() || callers.stream().anyMatch(allowed -> allowed.admits(callingTitle, caller));
    }

    boolean answersTo(String called) {
        return Stream.concat(Stream.of(title), otherTitles.stream())
                .anyMatch(own -> own.text().equals(called));
    }
}
