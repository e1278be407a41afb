package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.commons.io.IOUtils;

/** Things that are closed together, the last opened first. */
final class Resources implements Closeable {
    interface Assembly<T> {
        T assemble(Resources resources) throws IOException;
    }

    private final Deque<Closeable> open = new ArrayDeque<>();

    /** Closes whatever was opened if the assembly fails half way. */
    static <T> T assemble(Assembly<T> assembly) throws IOException {
        Resources resources = new Resources();
        try {
            return assembly.assemble(resources);
        } catch (IOException | RuntimeException failure) {
            IOUtils.closeQuietly(resources, failure::addSuppressed);
            throw failure;
        }
    }

    synchronized <T extends Closeable> T add(T resource) {
        open.push(resource);
        return resource;
    }

    @Override
    public synchronized void close() throws IOException {
        Closeable[] all = open.toArray(Closeable[]::new);
        open.clear();
        IOUtils.close(all);
    }
}
