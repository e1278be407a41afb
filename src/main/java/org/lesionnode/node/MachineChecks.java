package org.lesionnode.node;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.routing.Routes;
import org.lesionnode.node.web.WebSettings;

/** Tests what a node needs of its own machine. It changes nothing, so it may run beside a running node. */
public final class MachineChecks {
    private static final int SHORTEST_PASSWORD = 12;

    private MachineChecks() {}

    public static List<Verdict> of(NodeSettings settings, boolean analyses) {
        return List.of(
                Verdict.of(
                        "data folder",
                        "Set storage.folder to an empty folder that this user may write.",
                        () -> folder(settings.storage())),
                Verdict.of(
                        "routes",
                        "Restore the file from the archive, or fix its YAML.",
                        () -> routes(Node.routeFiles(settings, analyses))),
                port("DICOM port", "dicom", settings.listening().address(), callers(settings.listening())),
                port("HTTP port", "http", settings.web().address(), exposure(settings.web())));
    }

    private static Verdict folder(NodeSettings.Storage storage) throws IOException {
        Path folder = storage.folder().toAbsolutePath().normalize();
        DataFolder.requireUsable(folder);
        Path existing = folder;
        while (!Files.exists(existing)) {
            existing = Objects.requireNonNull(existing.getParent());
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new IOException(existing + " cannot be written");
        }
        long free = existing.toFile().getUsableSpace();
        String finding = "%s, with %s MiB free".formatted(folder, free >> 20);
        return free < storage.minFreeBytes()
                ? Verdict.failed("data folder", finding, "Free some space, or lower storage.min-free-mb.")
                : Verdict.ok("data folder", finding);
    }

    private static Verdict routes(List<Path> files) throws IOException {
        Routes.requireReadable(files);
        return Verdict.ok("routes", files.size() + " files can be read");
    }

    private static Verdict port(String subject, String section, InetSocketAddress address, Verdict ifFree) {
        String place = address.getHostString() + ":" + address.getPort();
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(address);
            return new Verdict(ifFree.grade(), subject, place + " is free; " + ifFree.finding(), ifFree.remedy());
        } catch (IOException failure) {
            String cause = place + ": " + failure.getMessage();
            return cause.contains("in use")
                    ? Verdict.warning(
                            subject,
                            cause + "; " + ifFree.finding(),
                            ("Unless this node is running already, change " + section + ".port. " + ifFree.remedy())
                                    .strip())
                    : Verdict.failed(
                            subject,
                            cause,
                            "Set %s.address to one of this machine's, and %s.port to 1024 or above."
                                    .formatted(section, section));
        }
    }

    private static Verdict callers(Listening listening) {
        return listening.address().getAddress().isLoopbackAddress()
                ? Verdict.warning(
                        "",
                        "no scanner on another machine can reach it",
                        "To accept one, set dicom.address and dicom.allowed-callers.")
                : Verdict.ok("", "allowed callers: " + listening.callers().size());
    }

    private static Verdict exposure(WebSettings web) {
        if (web.address().getAddress().isLoopbackAddress()) {
            return Verdict.ok("", "only this machine can reach it");
        }
        if (web.tls() == null) {
            return Verdict.warning("", "the password and the reports cross the network unencrypted", "Set http.tls.");
        }
        return web.password() != null && web.password().length() < SHORTEST_PASSWORD
                ? Verdict.warning(
                        "", "the password is short", "Give http.password " + SHORTEST_PASSWORD + " characters or more.")
                : Verdict.ok("", "with TLS and a password");
    }
}
