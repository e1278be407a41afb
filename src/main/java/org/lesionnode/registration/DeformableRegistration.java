package org.lesionnode.registration;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** Greedy diffeomorphic registration by local cross-correlation (Avants et al. 2008), which a bias field does not disturb. */
public final class DeformableRegistration {
    private record Resolution(double spacingMm, int steps) {}

    private static final List<Resolution> LEVELS =
            List.of(new Resolution(6, 30), new Resolution(4, 30), new Resolution(2, 12));
    private static final int WINDOW_RADIUS = 2;
    private static final double STEP_VOXELS = 0.6;
    private static final double STEP_SIGMA_VOXELS = 1.5;
    private static final double FIELD_SIGMA_VOXELS = 0.5;
    /** The variance of noise, below which a window holds nothing to match. */
    private static final float FLAT = 1e-3f;

    private DeformableRegistration() {}

    /**
     * Both images have values near 1, and the fixed one lies along the world's axes.
     *
     * @param trust from 0 to 1 on the fixed grid; low where the fixed image has no data
     */
    public static Deformation align(Volume fixed, Volume trust, Volume moving, Affine fixedToMoving) {
        Deformation map = Deformation.affine(fixed.grid(), fixedToMoving);
        for (Resolution level : LEVELS) {
            Volume target = Resampling.shrink(fixed, level.spacingMm);
            Volume weight = Filters.mean(Resampling.shrink(trust, level.spacingMm), WINDOW_RADIUS);
            Volume source = Filters.gaussian(Resampling.shrink(moving, level.spacingMm / 2), level.spacingMm / 4);
            Volume targetMean = Filters.mean(target, WINDOW_RADIUS);
            Volume targetVariance = covariance(target, targetMean, target, targetMean);
            map = map.on(target.grid());
            for (int step = 0; step < level.steps; step++) {
                Volume warped = map.pull(source);
                Volume pull = pull(target, targetMean, targetVariance, warped, weight);
                map = map.after(step(pull, warped, level.spacingMm), FIELD_SIGMA_VOXELS * level.spacingMm);
            }
        }
        return map;
    }

    // How the correlation changes with the warped image's value. Its sign is kept: the contrasts are alike.
    private static Volume pull(Volume target, Volume targetMean, Volume targetVariance, Volume warped, Volume weight) {
        Volume mean = Filters.mean(warped, WINDOW_RADIUS);
        Volume variance = covariance(warped, mean, warped, mean);
        Volume shared = covariance(target, targetMean, warped, mean);
        return Volume.of(target.grid(), at -> {
            float spread = variance.get(at) + FLAT;
            float residual =
                    target.get(at) - targetMean.get(at) - shared.get(at) / spread * (warped.get(at) - mean.get(at));
            float trusted = Math.max(0, 4 * weight.get(at) - 3);
            return trusted * residual / Math.sqrt(spread * (targetVariance.get(at) + FLAT));
        });
    }

    private static Volume covariance(Volume a, Volume meanA, Volume b, Volume meanB) {
        Volume products = Filters.mean(Volume.of(a.grid(), at -> a.get(at) * b.get(at)), WINDOW_RADIUS);
        return Volume.of(a.grid(), at -> products.get(at) - meanA.get(at) * meanB.get(at));
    }

    private static List<Volume> step(Volume pull, Volume warped, double spacingMm) {
        Grid grid = pull.grid();
        List<Volume> force = IntStream.range(0, 3)
                .mapToObj(
                        axis -> Filters.gaussian(force(pull, warped, grid.stride(axis)), STEP_SIGMA_VOXELS * spacingMm))
                .toList();
        float strongest = 1e-12f;
        for (Volume part : force) {
            for (float value : part.values()) {
                strongest = Math.abs(value) > strongest ? Math.abs(value) : strongest;
            }
        }
        double scale = STEP_VOXELS * spacingMm / strongest;
        return force.stream()
                .map(part -> Volume.of(grid, at -> part.get(at) * scale))
                .toList();
    }

    // At the box's faces the neighbour is on another row, but both are background there.
    private static Volume force(Volume pull, Volume warped, int stride) {
        int last = warped.grid().voxelCount() - 1;
        return Volume.of(
                pull.grid(),
                at -> pull.get(at) * (warped.get(Math.min(last, at + stride)) - warped.get(Math.max(0, at - stride))));
    }
}
