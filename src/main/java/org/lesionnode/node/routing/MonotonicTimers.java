package org.lesionnode.node.routing;

import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.component.timer.TimerComponent;
import org.apache.camel.component.timer.TimerConsumer;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;

/** Camel's {@code timer:} follows the wall clock, and stands still for an hour when that steps back by one. */
final class MonotonicTimers extends TimerComponent {
    private final Map<TimerConsumer, Timer> timers = new ConcurrentHashMap<>();

    @Override
    public Timer getTimer(TimerConsumer consumer) {
        return timers.computeIfAbsent(consumer, unused -> new MonotonicTimer());
    }

    @Override
    public void removeTimer(TimerConsumer consumer) {
        Optional.ofNullable(timers.remove(consumer)).ifPresent(Timer::cancel);
    }

    /** A route that names a time of day still follows the wall clock. */
    private static final class MonotonicTimer extends Timer {
        private final ScheduledExecutorService executor =
                Executors.newSingleThreadScheduledExecutor(BasicThreadFactory.builder()
                        .daemon(true)
                        .namingPattern("route-timer")
                        .build());

        MonotonicTimer() {
            super(true);
        }

        @Override
        public void schedule(TimerTask task, long delay, long period) {
            var unused = executor.scheduleWithFixedDelay(task, delay, period, TimeUnit.MILLISECONDS);
        }

        @Override
        public void cancel() {
            executor.shutdown();
            super.cancel();
        }
    }
}
