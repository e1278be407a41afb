package org.lesionnode.node.worker;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.lesionnode.analysis.StageListener;

/** Adds up the time of each stage. It also ends an abandoned analysis, which nothing can stop within a stage. */
final class StageTimes implements StageListener {
    private final Map<String, Long> millis = new ConcurrentHashMap<>();
    private volatile boolean abandoned;

    @Override
    public void started(String stage) {
        if (abandoned) {
            throw new CancellationException("The analysis was abandoned");
        }
    }

    @Override
    public void finished(String stage, Duration took) {
        millis.merge(stage, took.toMillis(), Long::sum);
    }

    void abandon() {
        abandoned = true;
    }

    Map<String, Long> millis() {
        return millis;
    }
}
