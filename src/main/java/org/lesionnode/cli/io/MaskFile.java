package org.lesionnode.cli.io;

import java.nio.file.Path;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Reads a lesion mask, and notices an image that was given in its place. */
public final class MaskFile {
    private static final double MORE_THAN_ANY_LESION_LOAD_MM3 = 500_000;

    private MaskFile() {}

    public static Volume read(Path file) {
        Volume mask = Nifti.read(file);
        if (mask.above(0.5).volumeMm3() > MORE_THAN_ANY_LESION_LOAD_MM3) {
            throw new UnusableInputException(file + " marks more than 500 ml, so it is not a lesion mask");
        }
        return mask;
    }
}
