package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.Causes;
import org.lesionnode.dicom.net.SendException;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.DeadLetter;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.DeliveryTable.DeliveryState;
import org.lesionnode.node.store.ScheduleTable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records each attempt at a delivery, and decides whether another follows. */
public final class DeliveryTracker {
    private static final Logger LOG = LoggerFactory.getLogger(DeliveryTracker.class);

    private final DataFolder data;
    private final DeliveryTable deliveries;
    private final ScheduleTable schedule;
    private final Duration giveUpAfter;

    private final Catalogue catalogue;
    private final Destinations destinations;
    private final RejectionNotes rejectionNotes;

    public DeliveryTracker(DataFolder data, Catalogue catalogue, Destinations destinations, Duration giveUpAfter) {
        this.catalogue = catalogue;
        this.destinations = destinations;
        this.rejectionNotes = new RejectionNotes(data, catalogue);
        this.schedule = catalogue.schedule();
        this.data = data;
        this.deliveries = catalogue.deliveries();
        this.giveUpAfter = giveUpAfter;
    }

    public boolean isPending(Delivery delivery) {
        return deliveries.unsent(delivery.study()).stream()
                .anyMatch(entry -> entry.series().equals(delivery.series())
                        && entry.destination().equals(delivery.destination()));
    }

    /** Those that the destination has not yet confirmed; none if a later version has just superseded them. */
    public List<Path> files(Delivery delivery) throws IOException {
        DeliveryTable.DeliveryRow row = deliveries
                .begin(delivery.study(), delivery.series(), delivery.destination())
                .orElse(null);
        if (row == null) {
            return List.of();
        }
        if (SeriesNames.isRejectionNote(row.series()) && !data.withoutErasure(() -> rejectionNotes.write(row))) {
            deliveries.withdraw(row);
            return List.of();
        }
        try (Stream<Path> files = Files.list(data.results(delivery.study(), delivery.series()))) {
            return files.sorted()
                    .skip(schedule.confirmed(delivery.study(), delivery.series(), delivery.destination()))
                    .toList();
        }
    }

    public void delivered(Delivery delivery) {
        Optional<DestinationClient> destination = destinations.named(delivery.destination());
        catalogue.database().transaction(() -> {
            deliveries.sent(delivery.study(), delivery.series(), delivery.destination(), encodingOf(delivery));
            if (destination.filter(DestinationClient::takesRejectionNotes).isPresent()) {
                deliveries
                        .find(delivery.study(), delivery.series(), delivery.destination())
                        .ifPresent(rejectionNotes::after);
            }
        });
        if (deliveries
                .find(delivery.study(), delivery.series(), delivery.destination())
                .filter(row -> row.state() == DeliveryState.SENT)
                .isPresent()) {
            LOG.info("Study {}: delivered {} to {}", delivery.study(), delivery.series(), delivery.destination());
        }
    }

    /** The next {@link Delivery}, or a {@link DeadLetter} when there is to be none. */
    public QueueMessage failed(Delivery delivery, Exception failure) {
        long now = Instant.now().toEpochMilli();
        Delivery next = delivery.postponed(now);
        String cause = Causes.of(failure);
        if (failure instanceof SendException partial) {
            noteWhatIsHeld(delivery, partial);
        }
        boolean givesUp = (failure instanceof SendException refusal && refusal.isPermanent())
                || next.hasFailedFor(giveUpAfter, now);
        if (!deliveries.failed(
                delivery.study(),
                delivery.series(),
                delivery.destination(),
                givesUp ? DeliveryState.FAILED : DeliveryState.WAITING,
                cause)) {
            // It is superseded, and the schedule will not take it.
            return next;
        }
        if (givesUp) {
            LOG.error("Study {}: gave up delivering {}: {}", delivery.study(), delivery.series(), cause);
            return new DeadLetter(delivery.study(), cause);
        }
        // A night's outage must not fill the log: only failures 1, 2, 4, 8 and so on are written.
        if (Integer.bitCount(next.failures()) == 1) {
            LOG.warn(
                    "Study {}: attempt {} at {} failed: {}",
                    delivery.study(),
                    next.failures(),
                    delivery.series(),
                    cause);
        }
        return next;
    }

    private void noteWhatIsHeld(Delivery delivery, SendException failure) {
        StudyId study = delivery.study();
        String series = delivery.series();
        String destination = delivery.destination();
        catalogue.database().transaction(() -> {
            if (failure.confirmed() > 0) {
                schedule.addConfirmed(failure.confirmed(), study, series, destination);
                deliveries.holds(
                        study,
                        series,
                        destination,
                        schedule.confirmed(study, series, destination),
                        encodingOf(delivery));
            }
            if (failure.storedOnlyConfirmed()) {
                deliveries.answered(study, series, destination);
            }
            if (SeriesNames.isRejectionNote(series) && failure.reachedPeer()) {
                deliveries.find(study, series, destination).ifPresent(rejectionNotes::refused);
            }
        });
    }

    private DeliveryTable.SentEncoding encodingOf(Delivery delivery) {
        return destinations
                .named(delivery.destination())
                .map(DestinationClient::lastEncoding)
                .orElse(DeliveryTable.SentEncoding.UNKNOWN);
    }
}
