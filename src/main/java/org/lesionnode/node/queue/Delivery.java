package org.lesionnode.node.queue;

import java.time.Duration;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.SafeNames;
import org.lesionnode.node.store.StudyId;

/** One series of results for one destination, so that a PACS that refuses one kind of object still gets the others. */
public record Delivery(
        StudyId study, String series, String destination, int failures, long failingSinceMillis, long dueMillis)
        implements QueueMessage {
    private static final long LONGEST_PAUSE_SECONDS = 30;

    public Delivery {
        SafeNames.requirePlain(series);
    }

    public static Delivery firstAttempt(DeliveryTable.DeliveryRow row) {
        return new Delivery(row.study(), row.series(), row.destination(), 0, 0, 0);
    }

    /** The next attempt: after 1, 2, 4, 8 and 16 seconds, then every 30. */
    public Delivery postponed(long nowMillis) {
        long pauseSeconds = Math.min(1L << Math.min(failures, Integer.SIZE), LONGEST_PAUSE_SECONDS);
        long since = failures == 0 ? nowMillis : failingSinceMillis;
        return new Delivery(study, series, destination, failures + 1, since, nowMillis + pauseSeconds * 1000);
    }

    public boolean hasFailedFor(Duration time, long nowMillis) {
        return nowMillis - failingSinceMillis >= time.toMillis();
    }

    @Override
    public String kind() {
        return "delivery";
    }
}
