package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A folder for work in progress, which goes when it is closed. */
record Scratch(Path folder) implements Closeable {
    private static final String WORKER_PREFIX = "lesion-node-worker-";

    /** Empties the folder of whatever a killed process left in it. */
    static Scratch at(Path folder) throws IOException {
        FileUtils.deleteDirectory(folder.toFile());
        return new Scratch(Files.createDirectory(folder));
    }

    /** A private temporary folder. Those of killed workers are removed, since they hold patients' images. */
    static Scratch forWorker() throws IOException {
        try (Stream<Path> others = Files.list(FileUtils.getTempDirectory().toPath())) {
            others.filter(Scratch::isOfDeadWorker).forEach(stale -> FileUtils.deleteQuietly(stale.toFile()));
        }
        return new Scratch(Files.createTempDirectory(
                WORKER_PREFIX + ProcessHandle.current().pid() + "-"));
    }

    private static boolean isOfDeadWorker(Path folder) {
        String name = folder.getFileName().toString();
        return name.matches(WORKER_PREFIX + "\\d{1,9}-\\d+")
                && ProcessHandle.of(Long.parseLong(name.substring(WORKER_PREFIX.length(), name.lastIndexOf('-'))))
                        .isEmpty();
    }

    Path unusedPath() {
        return folder.resolve(UUID.randomUUID().toString());
    }

    Scratch subfolder() throws IOException {
        return new Scratch(Files.createDirectory(unusedPath()));
    }

    @Override
    public void close() throws IOException {
        FileUtils.deleteDirectory(folder.toFile());
    }
}
