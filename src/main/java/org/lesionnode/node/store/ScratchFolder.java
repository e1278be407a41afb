package org.lesionnode.node.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A folder for work in progress, which goes when it is closed. */
public record ScratchFolder(Path folder) implements Closeable {
    private static final String WORKER_PREFIX = "lesion-node-worker-";

    /** Empties the folder of whatever a killed process left in it. */
    static ScratchFolder at(Path folder) throws IOException {
        FileUtils.deleteDirectory(folder.toFile());
        return new ScratchFolder(Files.createDirectory(folder));
    }

    /** A private temporary folder. Those of killed workers are removed, since they hold patients' images. */
    public static ScratchFolder forWorker() throws IOException {
        try (Stream<Path> others = Files.list(FileUtils.getTempDirectory().toPath())) {
            others.filter(ScratchFolder::isOfDeadWorker).forEach(stale -> FileUtils.deleteQuietly(stale.toFile()));
        }
        return new ScratchFolder(Files.createTempDirectory(
                WORKER_PREFIX + ProcessHandle.current().pid() + "-"));
    }

    private static boolean isOfDeadWorker(Path folder) {
        String name = folder.getFileName().toString();
        return name.matches(WORKER_PREFIX + "\\d{1,9}-\\d+")
                && ProcessHandle.of(Long.parseLong(name.substring(WORKER_PREFIX.length(), name.lastIndexOf('-'))))
                        .isEmpty();
    }

    public Path unusedPath() {
        return folder.resolve(UUID.randomUUID().toString());
    }

    public ScratchFolder subfolder() throws IOException {
        return new ScratchFolder(Files.createDirectory(unusedPath()));
    }

    @Override
    public void close() throws IOException {
        FileUtils.deleteDirectory(folder.toFile());
    }
}
