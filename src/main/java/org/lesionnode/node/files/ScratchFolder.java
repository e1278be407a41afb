package org.lesionnode.node.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.apache.commons.io.FileUtils;

/** A folder for work in progress, which goes when it is closed. */
public record ScratchFolder(Path folder) implements Closeable {

    /** Empties the folder of whatever a killed process left in it. */
    static ScratchFolder at(Path folder) throws IOException {
        FileUtils.deleteDirectory(folder.toFile());
        return new ScratchFolder(Files.createDirectory(folder));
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
