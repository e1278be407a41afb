package org.lesionnode.node.queue;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.lesionnode.Causes;

/** Asks the broker on a thread of its own. A frozen broker accepts the connection, and then never answers. */
final class BrokerProbe implements AutoCloseable {
    private static final long WAIT_MILLIS = 500;
    private static final long PERIOD_SECONDS = 5;
    private static final Duration FROZEN_AFTER = Duration.ofSeconds(5);

    private final Supplier<Optional<String>> ask;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(
            2,
            BasicThreadFactory.builder()
                    .daemon(true)
                    .namingPattern("broker-probe")
                    .build());
    private CompletableFuture<Optional<String>> answer = CompletableFuture.completedFuture(Optional.empty());
    private Optional<String> earlier = Optional.empty();
    private long askedAt;

    BrokerProbe(Supplier<Optional<String>> ask) {
        this.ask = ask;
        var unused = threads.scheduleWithFixedDelay(this::fault, PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
    }

    /** A fresh answer if it comes at once, and otherwise the one before. */
    synchronized Optional<String> fault() {
        if (answer.isDone() && !threads.isShutdown()) {
            earlier = answer.join();
            askedAt = System.nanoTime();
            answer = CompletableFuture.supplyAsync(ask, threads)
                    .exceptionally(failure -> Optional.of(Causes.of(failure)));
        }
        Duration waited = Duration.ofNanos(System.nanoTime() - askedAt);
        Optional<String> meanwhile = waited.compareTo(FROZEN_AFTER) > 0
                ? Optional.of("it has not answered for " + waited.toSeconds() + " s")
                : earlier;
        return answer.copy()
                .completeOnTimeout(meanwhile, Math.max(0, WAIT_MILLIS - waited.toMillis()), TimeUnit.MILLISECONDS)
                .join();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
