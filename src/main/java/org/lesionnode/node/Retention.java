package org.lesionnode.node;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes old images and results, but never those of a study that still waits for an analysis or a delivery. Kept
 * visits have a period of their own.
 */
final class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

    private final Records records;
    private final Inbox inbox;
    private final Scratch scratch;
    private final Duration period;
    private final Duration visitPeriod;

    Retention(Records records, Inbox inbox, Scratch scratch, Duration period, Duration visitPeriod) {
        this.visitPeriod = visitPeriod;
        this.records = records;
        this.inbox = inbox;
        this.scratch = scratch;
        this.period = period;
    }

    public void deleteExpired() throws IOException {
        Instant limit = Instant.now().minus(period);
        for (StudyRecord study : records.studies().concludedWithFilesOlderThan(limit)) {
            if (records.deliveries().unsent(study.id()).isEmpty()) {
                try (Scratch bin = scratch.subfolder()) {
                    if (inbox.evict(study, bin.unusedPath())) {
                        records.details()
                                .describe(
                                        study.id(),
                                        records.details().about(study.id()).withoutFreeText());
                        records.queries().delete(study.id());
                        LOG.info("Study {}: its files are deleted", study.id());
                    }
                }
            }
        }
        records.unreadable().deleteOlderThan(limit);
        records.visits().deleteOlderThan(Instant.now().minus(visitPeriod));
    }
}
