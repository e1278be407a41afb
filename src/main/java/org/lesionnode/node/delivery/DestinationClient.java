package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.Archive;
import org.lesionnode.dicom.net.SendException;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.store.DeliveryTable.SentEncoding;

/** Sends to one destination, and remembers how the last call ended. */
public final class DestinationClient {

    /** The fault is empty when the call succeeded. */
    public record LastContact(Instant time, String fault) {}

    private final String name;
    private final Archive archive;
    private final Set<ResultKind> outputs;
    private volatile @Nullable LastContact lastContact;
    private final boolean compresses;
    private final boolean afterSignOff;
    private final boolean rejectionNotes;
    private volatile SentEncoding lastEncoding = SentEncoding.UNKNOWN;
    private int failuresInARow;
    private long retriesFrom = System.nanoTime();

    public DestinationClient(
            String name,
            Archive archive,
            Set<ResultKind> outputs,
            boolean compresses,
            boolean afterSignOff,
            boolean rejectionNotes) {
        this.rejectionNotes = rejectionNotes;
        this.afterSignOff = afterSignOff;
        this.compresses = compresses;
        this.name = name;
        this.archive = archive;
        this.outputs = outputs;
    }

    public String name() {
        return name;
    }

    public String address() {
        return archive.address();
    }

    public String protocol() {
        return archive instanceof StoreClient ? "C-STORE" : "STOW-RS";
    }

    /** In the order of sending. */
    public List<String> outputKeys() {
        return outputs.stream().sorted().map(ResultKind::key).toList();
    }

    /** A refusal is an SR. A kind that only a later version knows goes to every destination. */
    public boolean takes(String series) {
        if (SeriesNames.isRejectionNote(series)) {
            return rejectionNotes;
        }
        Optional<ResultKind> kind = series.equals(SeriesNames.REFUSAL)
                ? Optional.of(ResultKind.SR)
                : ResultKind.ofKey(SeriesNames.kindOf(series));
        return kind.map(outputs::contains).orElse(true);
    }

    public boolean takes(String series, boolean signedOff) {
        return takes(series) && (signedOff || !afterSignOff);
    }

    boolean takesRejectionNotes() {
        return rejectionNotes;
    }

    /** Of the series that was sent last. One thread sends all of a destination's. */
    SentEncoding lastEncoding() {
        return lastEncoding;
    }

    public boolean awaitsSignOff() {
        return afterSignOff;
    }

    public Optional<LastContact> lastContact() {
        return Optional.ofNullable(lastContact);
    }

    public Optional<String> fault() {
        return lastContact().map(LastContact::fault).filter(fault -> !fault.isEmpty());
    }

    /** After a failure, retries pause as a whole, so that a backlog does not flood a destination that is down. */
    synchronized boolean takesRetries() {
        return System.nanoTime() - retriesFrom >= 0;
    }

    void store(List<Path> files, ScratchFolder scratch) throws IOException {
        try {
            lastEncoding = SentEncoding.JPEG;
            if (!compresses || !CompressedSending.stored(files, archive, scratch)) {
                lastEncoding = SentEncoding.ORIGINAL;
                archive.store(files);
            }
            note("");
        } catch (SendException failure) {
            note(Causes.of(failure));
            throw failure;
        }
    }

    /** A C-ECHO, or its like for DICOMweb. */
    public LastContact test() {
        try {
            archive.echo();

            return note("");
        } catch (IOException failure) {
            return note(Causes.of(failure));
        }
    }

    private synchronized LastContact note(String fault) {
        retriesFrom = System.nanoTime()
                + (fault.isEmpty() ? 0 : Delivery.pauseAfter(failuresInARow).toNanos());
        failuresInARow = fault.isEmpty() ? 0 : failuresInARow + 1;
        LastContact contact = new LastContact(Instant.now(), fault);
        lastContact = contact;
        return contact;
    }
}
