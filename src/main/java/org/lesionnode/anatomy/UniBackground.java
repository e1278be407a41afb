package org.lesionnode.anatomy;

import java.util.Optional;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Volume;

/**
 * An MP2RAGE's UNI image is a ratio, so where there is no signal it is noise over the whole range of greys. That is as
 * bright as the brain on average, and only its roughness tells it from tissue.
 */
public final class UniBackground {
    /** As shares of the range of greys. Air is near 0 in both on any other T1. */
    private static final double DARKEST_NOISE = 0.25;

    private static final double SMOOTHEST_NOISE = 0.05;
    private static final double CORNER_SHARE = 0.12;
    private static final double ROUGHEST_TISSUE = 0.55;

    private UniBackground() {}

    /** The image with zero for its air and bone, if it has such a background. */
    public static Optional<Volume> removedFrom(Volume t1) {
        Grid grid = t1.grid();
        Intensities all = Intensities.of(t1, at -> at % 17 == 0);
        double black = all.percentile(0.1);
        double range = all.percentile(99.9) - black;
        Mask corners = Mask.of(grid, at -> nearEnd(grid.x(at), grid.nx()) && nearEnd(grid.y(at), grid.ny()));
        if (!(Intensities.of(t1, corners::get).median() - black > DARKEST_NOISE * range)) {
            return Optional.empty();
        }
        Volume roughness = Filters.mean(steps(t1), 2);
        double noise = Intensities.of(roughness, corners::get).median();
        if (noise < SMOOTHEST_NOISE * range) {
            return Optional.empty();
        }
        // Closing keeps narrow sulci, whose CSF gives little signal and so is rough too.
        Mask tissue = Morphology.close(roughness.above(ROUGHEST_TISSUE * noise).not(), 1);
        // CSF lies at the bottom of the range, which may be negative; zero is kept for the background.
        return Optional.of(Volume.of(grid, at -> tissue.get(at) ? Math.max(t1.get(at) - black, range / 1000) : 0));
    }

    private static boolean nearEnd(int place, int size) {
        return Math.min(place, size - 1 - place) < CORNER_SHARE * size;
    }

    /** The smaller of each voxel's steps to its neighbours within the slice: noise is rough every way, an edge is not. */
    private static Volume steps(Volume image) {
        Grid grid = image.grid();
        return Volume.of(grid, at -> {
            int beside = grid.x(at) > 0 ? at - 1 : Math.min(at + 1, grid.voxelCount() - 1);
            int above = grid.y(at) > 0 ? at - grid.nx() : Math.min(at + grid.nx(), grid.voxelCount() - 1);
            return Math.min(Math.abs(image.get(at) - image.get(beside)), Math.abs(image.get(at) - image.get(above)));
        });
    }
}
