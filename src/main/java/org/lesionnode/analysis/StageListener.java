package org.lesionnode.analysis;

import java.time.Duration;
import java.util.function.Supplier;

/** Hears of each stage of an analysis, for progress lines, metrics and the benchmark. */
public interface StageListener {
    StageListener SILENT = (stage, took) -> {};

    /** The stage's name is a few lower-case words, such as "brain extraction". */
    default void started(String stage) {}

    void finished(String stage, Duration took);

    default <T> T run(String stage, Supplier<T> work) {
        started(stage);
        long start = System.nanoTime();
        T result = work.get();
        finished(stage, Duration.ofNanos(System.nanoTime() - start));
        return result;
    }
}
