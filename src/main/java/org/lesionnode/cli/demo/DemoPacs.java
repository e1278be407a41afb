package org.lesionnode.cli.demo;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.dicom.ResultFile;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreServer;

/** The demo's PACS: it listens on loopback, and puts what it is sent in a folder. */
public final class DemoPacs implements Closeable {
    private static final AeTitle TITLE = new AeTitle("DEMOPACS");

    private Path folder;
    private final List<ResultFile> received = new ArrayList<>();
    private final StoreServer server;

    public DemoPacs(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        var limits = new Listening.Limits(4, Duration.ofMinutes(1), 1L << 30);
        server = StoreServer.start(new Listening(TITLE, anyPort, List.of(), null, limits, List.of()), this::store);
    }

    public Peer address() {
        return new Peer(TITLE, "127.0.0.1", server.port());
    }

    /** Puts what comes from now on in another folder, and forgets what came before. */
    synchronized void moveTo(Path other) throws IOException {
        folder = Files.createDirectories(other);
        received.clear();
    }

    public synchronized List<ResultFile> received() {
        return List.copyOf(received);
    }

    private synchronized void store(IncomingInstance instance) throws IOException {
        Path partial = folder.resolve(".incoming");
        try (OutputStream out = Files.newOutputStream(partial)) {
            instance.writeTo(out);
        }
        ResultKind kind = ResultKind.ofObject(partial).orElseThrow(() -> new IOException("It is not a result"));
        int earlier =
                (int) received.stream().filter(result -> result.kind() == kind).count();
        Path file = folder.resolve(kind.fileName(earlier + 1));
        received.add(new ResultFile(kind, Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING)));
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
