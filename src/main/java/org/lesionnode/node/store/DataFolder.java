package org.lesionnode.node.store;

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
import java.util.stream.Stream;
import org.lesionnode.volume.UnusableInputException;

/** The layout of the data folder, which one node owns at a time. */
public final class DataFolder implements Closeable {
    private static final String FORMAT = "lesion-node data 1";
    private static final Set<String> HARMLESS = Set.of("format.new", "lost+found");

    private final Path root;
    private final long minFreeBytes;
    private final FileChannel lock;
    private final ScratchFolder scratch;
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
        Path format = root.resolve("format");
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
        Path format = root.resolve("format");
        if (!Files.exists(format)) {
            DurableFiles.createFolders(root);
            if (Files.getOwner(root).getName().equals(System.getProperty("user.name"))) {
                Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
            }
            DurableFiles.move(Files.writeString(root.resolve("format.new"), FORMAT + "\n"), format);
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
        return root.resolve("studies").resolve(study.text());
    }

    public Path images(StudyId study) {
        return study(study).resolve("images");
    }

    public Path results(StudyId study, String series) {
        return study(study).resolve("results").resolve(series);
    }

    public Path previews(StudyId study) {
        return study(study).resolve("previews");
    }

    Path visits() {
        return root.resolve("visits");
    }

    Path unreadable() {
        return root.resolve("unreadable");
    }

    public Path catalogue() {
        return root.resolve("catalogue.sqlite");
    }

    Path patientSecret() {
        return root.resolve("patient-secret");
    }

    public Path broker() {
        return root.resolve("broker");
    }

    /** On the same file system as the rest, so that a finished file is moved into place in one step. */
    public ScratchFolder scratch() {
        return scratch;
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
