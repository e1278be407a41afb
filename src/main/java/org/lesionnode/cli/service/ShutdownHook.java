package org.lesionnode.cli.service;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Keeps a service up until the process is told to end. */
final class ShutdownHook {
    /** An analysis cannot be interrupted and is not waited for: its study is still in the queue. */
    private static final long GRACE_SECONDS = 10;

    private ShutdownHook() {}

    static void run(Closeable service) throws IOException, InterruptedException {
        CountDownLatch told = new CountDownLatch(1);
        CountDownLatch closed = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            told.countDown();
            try {
                var unused = closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException interruption) {
                Thread.currentThread().interrupt();
            }
        }));
        try (service) {
            told.await();
        } finally {
            closed.countDown();
        }
    }
}
