package org.lesionnode.node.files;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.lesionnode.volume.UnusableInputException;

/** The layout of the data folder, which one node owns at a time. */
public final class DataFolder implements Closeable {
    public static final String CATALOGUE = "catalogue.sqlite";
    public static final String FORMAT_FILE = "format";
    public static final String STUDIES = "studies";
    public static final String VISITS = "visits";

    private static final String FORMAT = "lesion-node data 1";
    private static final Set<String> HARMLESS = Set.of("format.new", "lost+found");

    private final Path root;
    private final long minFreeBytes;
    private final FileChannel lock;
    private final ScratchFolder scratch;
    private final ReadWriteLock erasure = new ReentrantReadWriteLock();
    private volatile long backlogBytes;

    public DataFolder(Path root, long minFreeBytes) throws IOException {
        this.root = root.toAbsolutePath().normalize();
        this.minFreeBytes = minFreeBytes;
        claim(this.root);
        lock = lock(this.root);
        scratch = ScratchFolder.at(this.root.resolve("scratch"));
    }

    /** Throws unless the folder is missing, empty or a node's. It changes nothing. */
    public static void requireUsable(Path root) throws IOException {
        Path format = root.resolve(FORMAT_FILE);
        if (Files.exists(format)) {
            if (!Files.readString(format).strip().equals(FORMAT)) {
                throw new UnusableInputException(
                        root + " was written by a later version of lesion-node: run that version, or restore a backup");
            }
        } else if (!HARMLESS.containsAll(namesIn(root))) {
            throw new UnusableInputException(root + " holds other files: set storage.folder to a folder of its own");
        }
    }

    /** Sorted; none if the folder is missing. */
    public static List<String> namesIn(Path folder) throws IOException {
        try (Stream<Path> content = Files.list(folder)) {
            return content.map(file -> file.getFileName().toString()).sorted().toList();
        } catch (NoSuchFileException missing) {
            return List.of();
        }
    }

    private static void claim(Path root) throws IOException {
        requireUsable(root);
        Path format = root.resolve(FORMAT_FILE);
        if (!Files.exists(format)) {
            DurableFiles.createFolders(root);
            makePrivate(root);
            DurableFiles.move(Files.writeString(root.resolve("format.new"), FORMAT + "\n"), format);
        }
    }

    public static void makePrivate(Path root) throws IOException {
        if (Files.getOwner(root).getName().equals(System.getProperty("user.name"))) {
            Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
        }
    }

    private static FileChannel lock(Path root) throws IOException {
        FileChannel file = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
        boolean locked;
        try {
            locked = file.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            locked = false;
        }
        if (!locked) {
            file.close();
            throw new IOException("Another node is using " + root + ": stop it, or change storage.folder");
        }
        return file;
    }

    public Path study(StudyId study) {
        return root.resolve(STUDIES).resolve(study.text());
    }

    public Path images(StudyId study) {
        return study(study).resolve("images");
    }

    public boolean hasImages(StudyId study) {
        return Files.isDirectory(images(study));
    }

    public Path results(StudyId study, String series) {
        return study(study).resolve("results").resolve(series);
    }

    public Path previews(StudyId study) {
        return study(study).resolve("previews");
    }

    public Path visits() {
        return root.resolve(VISITS);
    }

    public Path segmentations() {
        return root.resolve("segmentations");
    }

    public Path unreadable() {
        return root.resolve("unreadable");
    }

    public Path catalogue() {
        return root.resolve(CATALOGUE);
    }

    public Path patientSecret() {
        return root.resolve("patient-secret");
    }

    public Path broker() {
        return root.resolve("broker");
    }

    /** On the same file system as the rest, so that a finished file is moved into place in one step. */
    public ScratchFolder scratch() {
        return scratch;
    }

    /** For work that writes what it has read of a study, and so would bring back what an erasure has just removed. */
    public <T> T withoutErasure(IOSupplier<T> work) throws IOException {
        return holding(erasure.readLock(), work);
    }

    public <T> T erasing(IOSupplier<T> work) throws IOException {
        return holding(erasure.writeLock(), work);
    }

    private static <T> T holding(Lock held, IOSupplier<T> work) throws IOException {
        held.lock();
        try {
            return work.get();
        } finally {
            held.unlock();
        }
    }

    /** Throws unless a node has written the folder. It changes nothing. */
    public static void requireExisting(Path root) throws IOException {
        if (!Files.exists(root.resolve(CATALOGUE))) {
            throw new UnusableInputException(root + " is not a node's data folder: pass --data, or set storage.folder");
        }
        requireUsable(root);
    }

    public long freeBytes() {
        return root.toFile().getUsableSpace();
    }

    public long totalBytes() {
        return root.toFile().getTotalSpace();
    }

    public long minFreeBytes() {
        return minFreeBytes;
    }

    public void requireRoom() throws IOException {
        if (!hasRoom()) {
            throw new IOException(
                    "the disk has less free space than storage.min-free-mb, once the queued studies have their results");
        }
    }

    public boolean hasRoom() {
        return freeBytes() - backlogBytes >= minFreeBytes;
    }

    /** What the queued studies will still write. It counts as used. */
    public long backlogBytes() {
        return backlogBytes;
    }

    public void expectBacklog(long bytes) {
        backlogBytes = bytes;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
