package org.lesionnode.node.web;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Counts failed sign-ins by a key. After the free ones, each doubles a pause, from a second up to a minute. Not for several threads. */
final class Failures {
    private static final long LONGEST_PAUSE_SECONDS = 60;
    private static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(15);

    private record Streak(int count, long lastNanos) {}

    private final int free;
    private final LongSupplier nanos;
    private final Map<String, Streak> streaks = new HashMap<>();

    Failures(int free, LongSupplier nanos) {
        this.free = free;
        this.nanos = nanos;
    }

    /** Zero when the next attempt may be made. */
    long secondsToWait(String key) {
        Streak streak = streaks.get(key);
        if (streak == null || streak.count < free) {
            return 0;
        }
        long pause = Math.min(LONGEST_PAUSE_SECONDS, 1L << Math.min(streak.count - free, Integer.SIZE));
        return Math.max(0, pause - TimeUnit.NANOSECONDS.toSeconds(nanos.getAsLong() - streak.lastNanos));
    }

    void add(String key) {
        long now = nanos.getAsLong();
        streaks.values().removeIf(streak -> now - streak.lastNanos > FORGOTTEN_AFTER.toNanos());
        streaks.merge(key, new Streak(1, now), (before, one) -> new Streak(before.count + 1, now));
    }
}
