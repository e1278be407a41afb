package org.lesionnode.dicom.net;

import java.io.Closeable;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.commons.io.IOUtils;

/**
 * Closes a socket that makes no progress. A read timeout would miss a blocked write, and a peer that trickles a byte
 * at a time.
 */
final class Watchdog implements Closeable {
    private static final ScheduledThreadPoolExecutor CLOCK =
            new ScheduledThreadPoolExecutor(1, task -> Daemons.thread("dicom-watchdog", task));
    private static final long CHECK_MILLIS = 250;

    private final Socket socket;
    private final Future<?> checks;
    private volatile Duration patience;
    private volatile long lastProgress = System.nanoTime();
    private volatile boolean expired;
    private volatile LongSupplier elsewhere = () -> 0;
    private long lastCount;

    Watchdog(Socket socket, Duration patience) {
        this.socket = socket;
        this.patience = patience;
        checks = CLOCK.scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** A change of the count is progress too, made on another association. */
    void alsoWatch(LongSupplier count) {
        elsewhere = count;
    }

    void progress() {
        lastProgress = System.nanoTime();
    }

    void allow(Duration longer) {
        patience = longer;
    }

    /** Why the connection broke, since a socket closed from here reports only that it is closed. */
    String explain(Throwable failure) {
        if (expired) {
            return "timed out after " + patience.toSeconds() + " s";
        }
        return failure.getMessage() == null ? "the connection was closed" : failure.getMessage();
    }

    private void check() {
        long count = elsewhere.getAsLong();
        if (count != lastCount) {
            lastCount = count;
            progress();
        }
        if (System.nanoTime() - lastProgress > patience.toNanos()) {
            expired = true;
            IOUtils.closeQuietly(socket);
        }
    }

    @Override
    public void close() {
        checks.cancel(false);
        IOUtils.closeQuietly(socket);
    }
}
