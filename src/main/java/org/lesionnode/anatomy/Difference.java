package org.lesionnode.anatomy;

import java.util.function.IntFunction;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/**
 * A {@link Subtraction} at the voxels of one of its visits. Values are in parts of grey matter's mean.
 *
 * @param compared the brain that both visits show
 * @param here this visit's FLAIR
 * @param there the other visit's
 * @param noise the standard deviation of their difference where nothing has changed
 * @param whiteLevel the value of normal white matter nearby
 * @param inWhiteMatter the distribution of {@link #relative(int)} in normal-appearing white matter
 * @param thickSlices as {@link BrainPair#hasThickSlices}
 */
public record Difference(
        IntFunction<Region> regions,
        Mask compared,
        Volume here,
        Volume there,
        Volume noise,
        Volume whiteLevel,
        Spread inWhiteMatter,
        boolean thickSlices) {

    public Grid grid() {
        return here.grid();
    }

    public double excess(int voxel) {
        return here.get(voxel) - there.get(voxel);
    }

    /** The z-score: the excess in standard deviations of its noise. */
    public double strength(int voxel) {
        return compared.get(voxel) ? excess(voxel) / noise.get(voxel) : 0;
    }

    /** The delta of Schmidt et al. (2019, section 4.3). */
    public double relative(int voxel) {
        return relative(here.get(voxel), there.get(voxel));
    }

    static double relative(double value, double other) {
        return value + other > 0 ? 2 * (value - other) / (value + other) : 0;
    }
}
