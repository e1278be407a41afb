package org.lesionnode.anatomy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * The MNI template without skull, its tissue priors and its regions, all on one grid and from 0 to 1.
 *
 * @param bright where a healthy brain can be bright on a FLAIR, on a coarser grid; absent from release 0.1.0's atlas
 */
public record Atlas(
        Volume t1,
        Volume grey,
        Volume white,
        Volume regions,
        Mask brain,
        @Nullable Volume bright) {
    @Deprecated
    public Atlas(Volume t1, Volume grey, Volume white, Volume regions, Mask brain) {
        this(t1, grey, white, regions, brain, null);
    }

    public static Atlas load(Path folder) {
        Volume regions = Nifti.read(folder.resolve("regions.nii.gz"));
        Path bright = folder.resolve("bright.nii.gz");
        return new Atlas(
                Nifti.read(folder.resolve("t1.nii.gz")),
                Nifti.read(folder.resolve("grey.nii.gz")),
                Nifti.read(folder.resolve("white.nii.gz")),
                regions,
                regions.above(0),
                Files.exists(bright) ? Resampling.shrink(Nifti.read(bright), 2) : null);
    }

    public Grid grid() {
        return t1.grid();
    }

    /** The template as a FLAIR would show it: dark CSF, and cortex a little brighter than white matter. */
    public Volume flair() {
        return Volume.of(grid(), at -> brain.get(at) ? 0.1 + 0.8 * white.get(at) + 1.02 * grey.get(at) : 0);
    }
}
