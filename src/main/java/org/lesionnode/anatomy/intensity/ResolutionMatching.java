package org.lesionnode.anatomy.intensity;

import java.util.List;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.Slopes;
import org.lesionnode.volume.Volume;

/**
 * Blurs two aligned images until they are equally sharp along each axis. Otherwise every small lesion is brighter in the
 * sharper one. A little more blur adds to an image its curvature, so the fit of the difference to that tells how much.
 */
public final class ResolutionMatching {
    /** Both get at least this much, which evens out what interpolation does to noise. */
    private static final double LEAST_SIGMA_MM = 0.6;

    private static final double LARGEST_VARIANCE_MM2 = 9;
    private static final int ROUNDS = 2;

    private ResolutionMatching() {}

    /** The images have voxels of 1 mm. They are compared at the samples. */
    public static List<Volume> matched(Volume first, Volume second, int[] samples) {
        double[] variances = new double[3];
        Volume one = blurred(first, variances, 1);
        Volume other = blurred(second, variances, -1);
        for (int round = 0; round < ROUNDS; round++) {
            double[] missing = missingVariances(one, other, samples);
            for (int axis = 0; axis < 3; axis++) {
                variances[axis] += missing[axis];
            }
            one = blurred(first, variances, 1);
            other = blurred(second, variances, -1);
        }
        return List.of(one, other);
    }

    // The last two terms take up a difference in contrast.
    private static double[] missingVariances(Volume one, Volume other, int[] samples) {
        LeastSquares fit = new LeastSquares(5);
        for (int at : samples) {
            double[] terms = {0, 0, 0, one.get(at) + other.get(at), 1};
            for (int axis = 0; axis < 3; axis++) {
                terms[axis] = (Slopes.second(one, at, axis) + Slopes.second(other, at, axis)) / 4;
            }
            fit.add(terms, other.get(at) - one.get(at));
        }
        return fit.solve();
    }

    // On a grid whose spacing along each axis is one over the wanted sigma, that sigma is 1 mm.
    private static Volume blurred(Volume image, double[] variances, int sign) {
        double[] spacing = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            double extra = Math.max(0, Math.min(LARGEST_VARIANCE_MM2, sign * variances[axis]));
            spacing[axis] = 1 / Math.sqrt(LEAST_SIGMA_MM * LEAST_SIGMA_MM + extra);
        }
        Grid grid = image.grid();
        Grid stretched = new Grid(grid.nx(), grid.ny(), grid.nz(), Affine.scaling(spacing[0], spacing[1], spacing[2]));
        return new Volume(
                grid, Filters.gaussian(new Volume(stretched, image.values()), 1).values());
    }
}
