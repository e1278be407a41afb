package org.lesionnode.node.files;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * A worker's private temporary folder. Those of killed workers hold patients' images, and are removed. A lock tells
 * them from living ones, since a process ID repeats in a container.
 */
public final class WorkerScratch implements Closeable {
    private static final String PREFIX = "lesion-node-worker-";
    private static final String LOCK = "lock";
    /** Closing any channel to a file would release this process's lock on it. */
    private static final Set<Path> OWN = ConcurrentHashMap.newKeySet();

    private final ScratchFolder scratch;
    private final FileChannel lock;

    public WorkerScratch(Path temporary) throws IOException {
        try (Stream<Path> others = Files.list(temporary)) {
            others.filter(WorkerScratch::isAbandoned).forEach(stale -> FileUtils.deleteQuietly(stale.toFile()));
        }
        // It gets its name once it is locked, so that a worker that starts at the same time leaves it alone.
        Path fresh = Files.createTempDirectory(temporary, "." + PREFIX);
        lock = FileChannel.open(fresh.resolve(LOCK), CREATE, WRITE);
        lock.lock();
        Path folder = temporary.resolve(PREFIX + UUID.randomUUID());
        OWN.add(folder);
        scratch = new ScratchFolder(Files.move(fresh, folder));
    }

    public ScratchFolder folder() {
        return scratch;
    }

    private static boolean isAbandoned(Path folder) {
        String name = folder.getFileName().toString();
        if (!name.startsWith(PREFIX) || OWN.contains(folder) || isOfLivingOldWorker(name)) {
            return false;
        }
        try (FileChannel file = FileChannel.open(folder.resolve(LOCK), CREATE, WRITE)) {
            return file.tryLock() != null;
        } catch (IOException anotherUsers) {
            return false;
        }
    }

    /** Release 0.1.0 took no lock, and put its process ID in the name. */
    private static boolean isOfLivingOldWorker(String name) {
        Matcher old = Pattern.compile(PREFIX + "(\\d{1,9})-\\d+").matcher(name);
        return old.matches()
                && ProcessHandle.of(Long.parseLong(old.group(1)))
                        .filter(other -> !other.equals(ProcessHandle.current()))
                        .isPresent();
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            scratch.close();
            OWN.remove(scratch.folder());
        }
    }
}
