package org.lesionnode.node;

import java.time.Duration;

/** One series of results for one destination, so that a PACS that refuses one kind of object still gets the others. */
record Delivery(StudyId study, String series, String destination, int failures, long failingSinceMillis, long dueMillis)
        implements QueueMessage {
    private static final long LONGEST_PAUSE_SECONDS = 30;

    Delivery {
        Names.requirePlain(series);
    }

    /** The next attempt: after 1, 2, 4, 8 and 16 seconds, then every 30. */
    Delivery postponed(long nowMillis) {
        long pauseSeconds = Math.min(1L << Math.min(failures, Integer.SIZE), LONGEST_PAUSE_SECONDS);
        long since = failures == 0 ? nowMillis : failingSinceMillis;
        return new Delivery(study, series, destination, failures + 1, since, nowMillis + pauseSeconds * 1000);
    }

    boolean hasFailedFor(Duration time, long nowMillis) {
        return nowMillis - failingSinceMillis >= time.toMillis();
    }
}
