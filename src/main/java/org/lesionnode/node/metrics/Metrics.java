package org.lesionnode.node.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.StudyRecord.StudyState;

/** Counts and times for Prometheus. No label holds anything that a sender wrote. */
public final class Metrics implements StageListener {
    public enum Intake {
        STORED,
        PRIOR,
        OWN_RESULT,
        UNREADABLE,
        NOT_STORED
    }

    public enum PriorQueryResult {
        RETRIEVED,
        NOTHING_NEW,
        FAILED
    }

    private enum ComparisonResult {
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

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    public Metrics() {
        new JvmMemoryMetrics().bindTo(registry);
        // An alert on an increase misses the first event of a counter that does not start at zero.
        List.of(Intake.values()).forEach(result -> registry.counter(INSTANCES, RESULT, label(result)));
        List.of(StudyState.ANALYSED, StudyState.REFUSED, StudyState.FAILED, StudyState.SKIPPED)
                .forEach(state -> registry.counter(OUTCOMES, RESULT, label(state)));
        List.of(PriorQueryResult.values()).forEach(result -> registry.counter(QUERIES, RESULT, label(result)));
        List.of(ComparisonResult.values()).forEach(result -> registry.counter(COMPARISONS, RESULT, label(result)));
        List.of("confirmed", "failed").forEach(result -> registry.counter(ATTEMPTS, RESULT, result));
    }

    public void gauge(String name, Supplier<Number> value, String... tags) {
        Gauge.builder(name, value).tags(tags).register(registry);
    }

    /** The source is held weakly. */
    public <T> void counter(String name, T source, ToDoubleFunction<T> count) {
        FunctionCounter.builder(name, source, count).register(registry);
    }

    public void instance(Intake result, Duration took) {
        registry.counter(INSTANCES, RESULT, label(result)).increment();
        finished("intake", took);
    }

    public void outcome(StudyState state, @Nullable FindingsSummary figures) {
        registry.counter(OUTCOMES, RESULT, label(state)).increment();

        if (figures != null) {
            ComparisonResult alone =
                    figures.notCompared().isEmpty() ? ComparisonResult.NO_PRIOR : ComparisonResult.NOT_COMPARED;
            registry.counter(COMPARISONS, RESULT, label(figures.change() == null ? alone : ComparisonResult.COMPARED))
                    .increment();
        }
    }

    public void priorQuery(PriorQueryResult result) {
        registry.counter(QUERIES, RESULT, label(result)).increment();
    }

    public <T> T time(String stage, IOSupplier<T> work) throws IOException {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            finished(stage, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    public void attempt(boolean confirmed, Duration took) {
        registry.counter(ATTEMPTS, RESULT, confirmed ? "confirmed" : "failed").increment();
        finished("delivery", took);
    }

    @Override
    public void finished(String stage, Duration took) {
        registry.timer("lesionnode.stage", "stage", stage).record(took);
    }

    public String scrape() {
        return registry.scrape();
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
