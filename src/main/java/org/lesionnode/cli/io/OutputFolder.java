package org.lesionnode.cli.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lesionnode.Causes;
import org.lesionnode.volume.UnusableInputException;

/** Finds out before an analysis, not after it, that its results could not be kept. */
public final class OutputFolder {
    private OutputFolder() {}

    public static void prepare(Path folder) {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.delete(Files.createTempFile(folder, ".lesion-node", null));
        } catch (FileAlreadyExistsException taken) {
            throw new UnusableInputException("Cannot write to " + folder + ": a file is in the folder's place", taken);
        } catch (IOException failure) {
            throw new UnusableInputException("Cannot write to " + folder + ": " + Causes.of(failure), failure);
        }
    }
}
