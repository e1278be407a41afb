package org.lesionnode.node;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lesionnode.Loopback;

/** Holds up the first thread that passes, until it is released. Later ones go through. */
final class Hold {
    private final AtomicBoolean taken = new AtomicBoolean();
    private final CompletableFuture<Void> released = new CompletableFuture<>();

    void pass() {
        if (!taken.getAndSet(true)) {
            released.join();
        }
    }

    void awaitTaken() {
        Loopback.await("a thread to hold up").untilTrue(taken);
    }

    void release() {
        released.complete(null);
    }
}
