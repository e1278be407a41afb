package org.lesionnode.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.node.StudyRecord.State;

/** Counts and times for Prometheus. No label holds anything that a sender wrote. */
final class Metrics implements StageListener {
    enum Intake {
        STORED,
        OWN_RESULT,
        UNREADABLE,
        NOT_STORED
    }

    private static final String INSTANCES = "lesionnode.instances";
    private static final String OUTCOMES = "lesionnode.outcomes";
    private static final String ATTEMPTS = "lesionnode.delivery.attempts";
    private static final String RESULT = "result";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    Metrics(DataFolder data, Records records) {
        new JvmMemoryMetrics().bindTo(registry);
        gauge("lesionnode.disk.free.bytes", data::freeBytes);
        Catalogue studies = records.studies();
        gauge("lesionnode.studies.receiving", () -> studies.count(State.NEW));
        gauge("lesionnode.studies.queued", () -> studies.count(State.CHOSEN) + studies.count(State.QUEUED));
        gauge("lesionnode.studies.failed", () -> studies.count(State.FAILED));
        gauge("lesionnode.deliveries.waiting", () -> records.deliveries().count(DeliveryLedger.State.WAITING));
        gauge("lesionnode.deliveries.failed", () -> records.deliveries().count(DeliveryLedger.State.FAILED));

        // An alert on an increase misses the first event of a counter that does not start at zero.
        List.of(Intake.values()).forEach(result -> registry.counter(INSTANCES, RESULT, label(result)));
        List.of(State.ANALYSED, State.REFUSED, State.FAILED)
                .forEach(state -> registry.counter(OUTCOMES, RESULT, label(state)));
        List.of("confirmed", "failed").forEach(result -> registry.counter(ATTEMPTS, RESULT, result));
    }

    void watch(StoreServer server) {
        gauge("lesionnode.associations.open", server::openConnections);
        FunctionCounter.builder("lesionnode.associations.rejected", server, StoreServer::turnedAway)
                .register(registry);
    }

    void instance(Intake result, Duration took) {
        registry.counter(INSTANCES, RESULT, label(result)).increment();
        finished("intake", took);
    }

    void outcome(State state) {
        registry.counter(OUTCOMES, RESULT, label(state)).increment();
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
