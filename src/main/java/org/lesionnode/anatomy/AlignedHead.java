package org.lesionnode.anatomy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * A head carried rigidly into MNI space. Its images keep their own voxels, so each later step interpolates only once.
 *
 * @param t1 absent when there was none, or it could not be used
 * @param flairToMni from the scanner's world to MNI space
 * @param templateToHead the stretch and shear, within MNI space, that fit the template to this head
 */
public record AlignedHead(
        Volume flair, @Nullable Volume t1, Affine flairToMni, Affine templateToHead, List<String> warnings) {
    public AlignedHead {
        warnings = List.copyOf(warnings);
    }

    /** Reads a volume in MNI space at the centres of the FLAIR's voxels. */
    public Volume toFlairGrid(Volume inMni, Grid flairGrid) {
        return new Volume(flairGrid, Resampling.linear(inMni, flair.grid()).values());
    }
}
