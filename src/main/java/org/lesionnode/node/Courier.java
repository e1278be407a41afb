package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.dicom.net.SendException;
import org.lesionnode.node.DeliveryLedger.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bookkeeping around each attempt at a delivery. */
final class Courier {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);

    private final DataFolder data;
    private final DeliveryLedger ledger;
    private final Duration giveUpAfter;

    Courier(DataFolder data, DeliveryLedger ledger, Duration giveUpAfter) {
        this.data = data;
        this.ledger = ledger;
        this.giveUpAfter = giveUpAfter;
    }

    public boolean isOwed(Delivery delivery) {
        return ledger.unsent(delivery.study()).stream()
                .anyMatch(entry -> entry.series().equals(delivery.series())
                        && entry.destination().equals(delivery.destination()));
    }

    public List<Path> files(Delivery delivery) throws IOException {
        try (Stream<Path> files = Files.list(data.results(delivery.study(), delivery.series()))) {
            return files.sorted().toList();
        }
    }

    public void delivered(Delivery delivery) {
        ledger.note(delivery, State.SENT, "");
        LOG.info("Study {}: delivered {} to {}", delivery.study(), delivery.series(), delivery.destination());
    }

    /** The next {@link Delivery}, or a {@link DeadLetter} when there is to be none. */
    public QueueMessage failed(Delivery delivery, Exception failure) {
        long now = Instant.now().toEpochMilli();
        Delivery next = delivery.postponed(now);
        String cause = failure instanceof SendException ? String.valueOf(failure.getMessage()) : failure.toString();
        if ((failure instanceof SendException refusal && refusal.isPermanent())
                || next.hasFailedFor(giveUpAfter, now)) {
            ledger.note(delivery, State.FAILED, cause);
            LOG.error("Study {}: gave up delivering {}: {}", delivery.study(), delivery.series(), cause);
            return new DeadLetter(delivery.study(), cause);
        }
        ledger.note(delivery, State.WAITING, cause);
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
}
