package org.lesionnode.node.files;

import static java.nio.file.StandardOpenOption.READ;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** File operations that outlast a power cut once they have returned. */
public final class DurableFiles {
    private DurableFiles() {}

    /** The target appears whole or not at all, and replaces a file of its name. */
    public static void move(Path source, Path target) throws IOException {
        sync(source);
        Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
        sync(parentOf(target));
    }

    /** Synchronized, lest one thread find a folder that another has made but not yet synced. */
    public static synchronized void createFolders(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolders(parentOf(folder));
            Files.createDirectory(folder);
            sync(parentOf(folder));
        }
    }

    public static void sync(Path fileOrFolder) throws IOException {
        try (FileChannel channel = FileChannel.open(fileOrFolder, READ)) {
            channel.force(true);
        }
    }

    private static Path parentOf(Path path) {
        return Objects.requireNonNull(path.toAbsolutePath().getParent());
    }
}
