package org.lesionnode.node.receive;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.StudyRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes old images and results, but never those of a study that still waits for an analysis or a delivery. Kept
 * visits have a period of their own.
 */
public final class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

    private final Catalogue catalogue;
    private final Inbox inbox;
    private final ScratchFolder scratch;
    private final Duration period;
    private final Duration visitPeriod;

    public Retention(Catalogue catalogue, Inbox inbox, ScratchFolder scratch, Duration period, Duration visitPeriod) {
        this.visitPeriod = visitPeriod;
        this.catalogue = catalogue;
        this.inbox = inbox;
        this.scratch = scratch;
        this.period = period;
    }

    public void deleteExpired() throws IOException {
        Instant limit = Instant.now().minus(period);
        for (StudyRecord study : catalogue.studies().concludedWithFilesOlderThan(limit)) {
            if (catalogue.deliveries().unsent(study.id()).isEmpty()) {
                try (ScratchFolder bin = scratch.subfolder()) {
                    if (inbox.evict(study, bin.unusedPath())) {
                        catalogue.forgetFreeTextOf(study.id());
                        LOG.info("Study {}: its files are deleted", study.id());
                    }
                }
            }
        }
        catalogue.unreadable().deleteOlderThan(limit);
        Instant visitLimit = Instant.now().minus(visitPeriod);
        catalogue.visits().deleteOlderThan(visitLimit);
        catalogue.corrections().deleteOlderThan(limit, visitLimit);
    }
}
