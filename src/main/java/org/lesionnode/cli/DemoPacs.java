package org.lesionnode.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreServer;

/** The demo's PACS: it listens on loopback, and puts what it is sent in a folder. */
final class DemoPacs implements Closeable {
    private static final AeTitle TITLE = new AeTitle("DEMOPACS");
    private static final Map<String, String> NAMES_BY_SOP_CLASS =
            Map.of("1.2.840.10008.5.1.4.1.1.66.4", "seg", "1.2.840.10008.5.1.4.1.1.88.33", "sr");

    private final Path folder;
    private final List<Path> received = new CopyOnWriteArrayList<>();
    private final StoreServer server;

    DemoPacs(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        var limits = new Listening.Limits(4, Duration.ofMinutes(1), 1L << 30);
        server = StoreServer.start(new Listening(TITLE, anyPort, List.of(), null, limits), this::store);
    }

    Peer address() {
        return new Peer(TITLE, "127.0.0.1", server.port());
    }

    List<Path> received() {
        return List.copyOf(received);
    }

    private synchronized void store(IncomingInstance instance) throws IOException {
        Path partial = folder.resolve(".incoming");
        try (OutputStream out = Files.newOutputStream(partial)) {
            instance.writeTo(out);
        }
        String sopClass = InstanceIdentity.read(partial).sopClassUid();
        String name = NAMES_BY_SOP_CLASS.getOrDefault(sopClass, "instance-" + received.size());
        received.add(Files.move(partial, folder.resolve(name + ".dcm"), StandardCopyOption.REPLACE_EXISTING));
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
