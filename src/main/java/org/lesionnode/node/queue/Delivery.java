package org.lesionnode.node.queue;

import java.time.Duration;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.Attempt;
import org.lesionnode.node.store.DeliveryTable;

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

        long since = failures == 0 ? nowMillis : failingSinceMillis;
        return new Delivery(
                study,
                series,
                destination,
                failures + 1,
                since,
                nowMillis + pauseAfter(failures).toMillis());
    }

    public boolean hasFailedFor(Duration time, long nowMillis) {
        return nowMillis - failingSinceMillis >= time.toMillis();
    }

    @Override
    public String kind() {
        return "delivery";
    }

    public static Duration pauseAfter(int earlierFailures) {
        return Duration.ofSeconds(Math.min(1L << Math.min(earlierFailures, Integer.SIZE), LONGEST_PAUSE_SECONDS));
    }

    public static Delivery of(Attempt next) {
        return new Delivery(
                next.study(), next.series(), next.destination(), next.failures(), next.failingSince(), next.due());
    }

    public Attempt attempt() {
        return new Attempt(study, series, destination, failures, failingSinceMillis, dueMillis);
    }
}
