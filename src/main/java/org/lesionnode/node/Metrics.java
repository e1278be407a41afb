package org.lesionnode.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOSupplier;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.node.StudyRecord.State;

/** Counts and times for Prometheus. No label holds anything that a sender wrote. */
final class Metrics implements StageListener {
    enum Intake {
        STORED,
        PRIOR,
        OWN_RESULT,
        UNREADABLE,
        NOT_STORED
    }

    enum Asked {
        RETRIEVED,
        NOTHING_NEW,
        FAILED
    }

    private enum Comparison {
        COMPARED,
        NOT_COMPARED,
        NO_PRIOR
    }

    private static final String QUERIES = "lesionnode.prior.queries";
    private static final String COMPARISONS = "lesionnode.comparisons";
    private static final String INSTANCES = "lesionnode.instances";
    private static final String OUTCOMES = "lesionnode.outcomes";
    private static final String ATTEMPTS = "lesionnode.delivery.attempts";
    private static final String RESULT = "result";

    private final DeliveryLedger deliveries;
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    Metrics(DataFolder data, Records records) {
        new JvmMemoryMetrics().bindTo(registry);
        deliveries = records.deliveries();
        gauge("lesionnode.disk.free.bytes", data::freeBytes);
        gauge("lesionnode.disk.reserve.bytes", data::minFreeBytes);
        gauge("lesionnode.visits.kept", records.visits()::countKept);
        Catalogue studies = records.studies();
        gauge("lesionnode.studies.receiving", () -> studies.count(State.NEW));
        gauge("lesionnode.studies.queued", studies::countQueued);
        gauge(
                "lesionnode.studies.longest.wait.seconds",
                () -> studies.longestWait().toSeconds());
        gauge("lesionnode.studies.failed", () -> studies.count(State.FAILED));
        gauge("lesionnode.deliveries.waiting", () -> records.deliveries().count(DeliveryLedger.State.WAITING));
        gauge("lesionnode.deliveries.failed", () -> records.deliveries().count(DeliveryLedger.State.FAILED));

        // An alert on an increase misses the first event of a counter that does not start at zero.
        List.of(Intake.values()).forEach(result -> registry.counter(INSTANCES, RESULT, label(result)));
        List.of(State.ANALYSED, State.REFUSED, State.FAILED)
                .forEach(state -> registry.counter(OUTCOMES, RESULT, label(state)));
        List.of(Asked.values()).forEach(result -> registry.counter(QUERIES, RESULT, label(result)));
        List.of(Comparison.values()).forEach(result -> registry.counter(COMPARISONS, RESULT, label(result)));
        List.of("confirmed", "failed").forEach(result -> registry.counter(ATTEMPTS, RESULT, result));
    }

    void watch(StoreServer server) {
        gauge("lesionnode.associations.open", server::openConnections);
        FunctionCounter.builder("lesionnode.associations.rejected", server, StoreServer::turnedAway)
                .register(registry);
    }

    void watch(Broker broker, Priors priors) {
        gauge("lesionnode.broker.up", () -> broker.fault().isEmpty() ? 1 : 0);
        gauge("lesionnode.studies.awaiting.prior", priors::countWaiting);
    }

    void watch(String destination, BooleanSupplier up) {
        Map<String, Supplier<Number>> gauges = Map.of(
                "up", () -> up.getAsBoolean() ? 1 : 0,
                "waiting", () -> deliveries.count(DeliveryLedger.State.WAITING, destination),
                "failed", () -> deliveries.count(DeliveryLedger.State.FAILED, destination));
        gauges.forEach((name, value) -> Gauge.builder("lesionnode.destination." + name, value)
                .tag("destination", destination)
                .register(registry));
    }

    void instance(Intake result, Duration took) {
        registry.counter(INSTANCES, RESULT, label(result)).increment();
        finished("intake", took);
    }

    void outcome(Outcome outcome) {
        registry.counter(OUTCOMES, RESULT, label(outcome.state())).increment();
        Figures figures = outcome.figures();
        if (figures != null) {
            Comparison alone = figures.notCompared().isEmpty() ? Comparison.NO_PRIOR : Comparison.NOT_COMPARED;
            registry.counter(COMPARISONS, RESULT, label(figures.change() == null ? alone : Comparison.COMPARED))
                    .increment();
        }
    }

    void priorQuery(Asked result) {
        registry.counter(QUERIES, RESULT, label(result)).increment();
    }

    <T> T time(String stage, IOSupplier<T> work) throws IOException {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            finished(stage, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    void attempt(boolean confirmed, Duration took) {
        registry.counter(ATTEMPTS, RESULT, confirmed ? "confirmed" : "failed").increment();
        finished("delivery", took);
    }

    @Override
    public void finished(String stage, Duration took) {
        registry.timer("lesionnode.stage", "stage", stage).record(took);
    }

    String scrape() {
        return registry.scrape();
    }

    private void gauge(String name, Supplier<Number> value) {
        Gauge.builder(name, value).register(registry);
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
