package org.lesionnode.volume;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Loops on the caller's fork-join pool. The work is cut by the data, never by the number of threads, and partial
 * results come back in order, so sums are the same on every machine.
 */
public final class Parallel {
    private static final int BLOCK = 1 << 15;

    private Parallel() {}

    /** A loop body over {@code from} (inclusive) to {@code to} (exclusive). */
    public interface Range {
        void run(int from, int to);
    }

    public static void forEach(int count, IntConsumer body) {
        IntStream.range(0, count).parallel().forEach(body);
    }

    public static void inBlocks(int count, Range body) {
        forEach((count + BLOCK - 1) / BLOCK, block -> body.run(block * BLOCK, Math.min(count, (block + 1) * BLOCK)));
    }

    public static <T> List<T> map(int count, IntFunction<T> body) {
        return IntStream.range(0, count).parallel().mapToObj(body).toList();
    }
}
