package org.lesionnode.cli.io;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Supplier;
import org.lesionnode.analysis.StageListener;

/** One line for each stage: its name as it starts, its time as it ends. */
public record ProgressLines(PrintWriter out) implements StageListener {
    @Override
    public void started(String stage) {
        out.printf("%s ... ", stage).flush();
    }

    @Override
    public void finished(String stage, Duration took) {
        out.printf(Locale.ROOT, "%.1f s%n", took.toMillis() / 1000.0).flush();
    }

    @Override
    public <T> T run(String stage, Supplier<T> work) {
        try {
            return StageListener.super.run(stage, work);
        } catch (RuntimeException failure) {
            out.println("stopped");
            throw failure;
        }
    }
}
