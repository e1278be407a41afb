package org.lesionnode.analysis;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;

/** A pool for one analysis. Parallel loops that start inside it stay inside it, which is what bounds the threads. */
final class AnalysisPool implements AutoCloseable {
    private final ForkJoinPool pool;

    AnalysisPool(int count) {
        pool = new ForkJoinPool(count);
    }

    <T> T run(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, pool).join();
        } catch (CompletionException wrapper) {
            if (wrapper.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            if (wrapper.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapper;
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
