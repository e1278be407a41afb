package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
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
import org.lesionnode.node.metrics.Metrics;

/** Sends to one destination, and remembers how the last call ended. */
public final class DestinationClient {
    /** How much longer than a failed call took its destination is not called. */
    private static final int BACK_OFF_FACTOR = 4;

    /** The fault is empty when the call succeeded. */
    public record LastContact(Instant time, String fault) {}

    private record BackOff(Instant until, SendException cause) {}

    private final String name;
    private final Archive archive;
    private final Set<ResultKind> outputs;
    private volatile @Nullable LastContact lastContact;
    private volatile @Nullable BackOff backOff;

    public DestinationClient(String name, Archive archive, Set<ResultKind> outputs) {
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
        Optional<ResultKind> kind = series.equals(ResultStore.REFUSAL)
                ? Optional.of(ResultKind.SR)
                : ResultKind.ofKey(ResultStore.kindOf(series));
        return kind.map(outputs::contains).orElse(true);
    }

    public Optional<LastContact> lastContact() {
        return Optional.ofNullable(lastContact);
    }

    public Optional<String> fault() {
        return lastContact().map(LastContact::fault).filter(fault -> !fault.isEmpty());
    }

    /** @param backsOff whether other destinations wait while this one hangs */
    void store(List<Path> files, boolean backsOff, Metrics metrics) throws IOException {
        Instant start = Instant.now();
        BackOff current = backOff;
        if (current != null && start.isBefore(current.until())) {
            throw current.cause();
        }
        boolean confirmed = false;
        try {
            archive.store(files);
            confirmed = true;
            note("");
        } catch (SendException failure) {
            note(Causes.of(failure));
            Duration took = Duration.between(start, Instant.now());
            if (backsOff && !failure.isPermanent() && took.toSeconds() > 0) {
                backOff = new BackOff(Instant.now().plus(took.multipliedBy(BACK_OFF_FACTOR)), failure);
            }
            throw failure;
        } finally {
            metrics.attempt(confirmed, Duration.between(start, Instant.now()));
        }
    }

    /** A C-ECHO, or its like for DICOMweb. */
    public LastContact test() {
        try {
            archive.echo();
            backOff = null;
            return note("");
        } catch (IOException failure) {
            return note(Causes.of(failure));
        }
    }

    private LastContact note(String fault) {
        LastContact contact = new LastContact(Instant.now(), fault);
        lastContact = contact;
        return contact;
    }
}
