package org.lesionnode.node.worker;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Runs an analysis on a thread of its own, so that one that hangs does not hold up the queue. */
final class TimeLimit {
    private TimeLimit() {}

    static <T> T run(Duration limit, IOFunction<StageTimes, T> analysis) throws IOException {
        StageTimes stages = new StageTimes();
        FutureTask<T> task = new FutureTask<>(() -> analysis.apply(stages));
        Thread thread = new Thread(task, "analysis");
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException late) {
            throw new WorkerException(
                    "it took longer than worker.timeout-seconds, " + limit.toSeconds()
                            + " s; raise that, or restart the worker",
                    late);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The worker is stopping");
        } catch (ExecutionException failure) {
            throw ExceptionUtils.asRuntimeException(failure.getCause());
        } finally {
            stages.abandon();
            task.cancel(true);
        }
    }
}
