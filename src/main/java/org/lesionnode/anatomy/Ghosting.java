package org.lesionnode.anatomy;

import java.util.OptionalDouble;
import org.lesionnode.Internal;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * Motion and pulsation repeat the head's edges along the phase direction. The repeats are measured in the air around the
 * head, as what is less even there than the noise of the quietest air.
 */
@Internal
public final class Ghosting {
    private static final double VOXEL_MM = 2;
    private static final double COARSE_MM = 4;

    /** In MNI space. Further down, the eyes and the large vessels cast ghosts in every scan. */
    private static final double LOWEST_MM = 10;

    /** Skull and scalp lie within this distance of the brain. */
    private static final double SCALP_MM = 20;

    /** Of white matter's signal, after smoothing. A thicker scalp is brighter than this, and ghosts are not. */
    private static final double DARKEST_HEAD = 0.4;

    private static final double HEAD_SIGMA_MM = 4;
    private static final double BACKGROUND_SIGMA_MM = 4;
    private static final double REGION_SIGMA_MM = 6;
    private static final double LEAST_AIR_MM3 = 200_000;

    private Ghosting() {}

    /** As a share of white matter's signal. Empty where the air is blank, as after skull stripping and on some scanners. */
    public static OptionalDouble of(AlignedHead head, Brain brain, double whiteLevel) {
        Volume image = Resampling.shrink(head.flair(), VOXEL_MM);
        Grid grid = image.grid();
        Mask inHead = Resampling.mask(headOn(aroundBrain(brain), image, brain, whiteLevel), grid);
        Mask air = Mask.of(
                grid,
                at -> image.get(at) > 0 && !inHead.get(at) && grid.position(at).z() > LOWEST_MM);
        if (air.volumeMm3() < LEAST_AIR_MM3) {
            return OptionalDouble.empty();
        }
        Volume background = Filters.meanWithin(image, air, BACKGROUND_SIGMA_MM);
        Volume squares =
                Volume.of(grid, at -> (image.get(at) - background.get(at)) * (image.get(at) - background.get(at)));
        Intensities variances = Intensities.of(Filters.meanWithin(squares, air, REGION_SIGMA_MM), air::get);
        return OptionalDouble.of(Math.sqrt(variances.percentile(90) - variances.percentile(10)) / whiteLevel);
    }

    private static Grid aroundBrain(Brain brain) {
        Grid box = Resampling.shrink(brain.flair(), COARSE_MM).grid();
        int margin = (int) (2 * SCALP_MM / COARSE_MM);
        return box.box(-margin, -margin, -margin, box.nx() + 2 * margin, box.ny() + 2 * margin, box.nz() + 2 * margin);
    }

    private static Mask headOn(Grid grid, Volume image, Brain brain, double whiteLevel) {
        Mask bright =
                Filters.gaussian(Resampling.smooth(image, grid), HEAD_SIGMA_MM).above(DARKEST_HEAD * whiteLevel);
        return Morphology.dilate(Resampling.mask(brain.mask(), grid), (int) (SCALP_MM / COARSE_MM))
                .or(Morphology.dilate(bright, 2));
    }
}
