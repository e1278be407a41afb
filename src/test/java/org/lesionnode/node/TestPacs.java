package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.io.function.IOConsumer;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.dicom.net.IncomingInstance;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.dicom.result.RejectionNote;

/** A PACS that remembers every copy that it is sent, and can be made to misbehave. */
final class TestPacs implements Closeable {
    static final String SEG = "1.2.840.10008.5.1.4.1.1.66.4";
    static final String SR = "1.2.840.10008.5.1.4.1.1.88.33";

    record Copy(InstanceIdentity identity, Path file) {}

    final Peer address = new Peer(new AeTitle("PACS"), Loopback.HOST, Loopback.freePort());
    final List<Copy> copies = new CopyOnWriteArrayList<>();
    /** Runs before an instance is confirmed. What it throws becomes a failure status. */
    volatile IOConsumer<InstanceIdentity> beforeStoring = IOConsumer.noop();
    /** Runs between storing an instance and confirming it. */
    volatile Runnable beforeAnswering = () -> {};

    /** As dcm4chee does. */
    volatile boolean refusesNotesForUnknownInstances;

    private final Path folder;
    private StoreServer server;

    TestPacs(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
    }

    TestPacs start(AllowedCaller... callers) throws IOException {
        var limits = new Listening.Limits(16, Duration.ofMinutes(4), 1L << 30);
        var socket = new InetSocketAddress(Loopback.ADDRESS, address.port());
        server = StoreServer.start(new Listening(address.title(), socket, List.of(callers), null, limits), this::store);
        return this;
    }

    private void store(IncomingInstance instance) throws IOException {
        Path file = Files.createTempFile(folder, "copy", ".dcm");
        try (OutputStream out = Files.newOutputStream(file)) {
            instance.writeTo(out);
        }
        InstanceIdentity identity = InstanceIdentity.read(file);
        beforeStoring.accept(identity);
        if (refusesNotesForUnknownInstances
                && identity.sopClassUid().equals(RejectionNote.SOP_CLASS)
                && !copies.stream()
                        .map(copy -> copy.identity().sopInstanceUid())
                        .toList()
                        .containsAll(PacsObject.read(file).rejected())) {
            throw new IOException("No such instance");
        }
        copies.add(new Copy(identity, file));
        beforeAnswering.run();
    }

    List<Copy> copiesOf(TinyStudy study) {
        return copies.stream()
                .filter(copy -> copy.identity().studyInstanceUid().equals(study.uid()))
                .toList();
    }

    /** In the order of arrival. */
    List<PacsObject> objectsOf(TinyStudy study) {
        return copiesOf(study).stream()
                .map(copy -> PacsObject.read(copy.file()))
                .toList();
    }

    List<PacsObject> objectsOf(TinyStudy study, int seriesNumber) {
        return objectsOf(study).stream()
                .filter(object -> object.seriesNumber() == seriesNumber)
                .toList();
    }

    PacsObject lastOf(TinyStudy study, int seriesNumber) {
        List<PacsObject> objects = objectsOf(study, seriesNumber);
        return objects.get(objects.size() - 1);
    }

    /** Those that came after the first {@code count}. */
    List<PacsObject> objectsAfter(int count, TinyStudy study) {
        return objectsOf(study).stream().skip(count).toList();
    }

    /** The SOP class of each copy, in the order of arrival. */
    List<String> classesOf(TinyStudy study) {
        return copiesOf(study).stream()
                .map(copy -> copy.identity().sopClassUid())
                .toList();
    }

    /** The bytes of the last SR as text, in which its sentences can be found. */
    String lastReportOf(TinyStudy study) throws IOException {
        List<Copy> reports = copiesOf(study).stream()
                .filter(copy -> copy.identity().sopClassUid().equals(SR))
                .toList();
        return Files.readString(reports.get(reports.size() - 1).file(), StandardCharsets.ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        if (server != null) {
            server.close();
        }
    }
}
