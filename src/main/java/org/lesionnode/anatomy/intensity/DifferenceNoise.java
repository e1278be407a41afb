package org.lesionnode.anatomy.intensity;

import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.LocalMean;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Slopes;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/**
 * How large the difference between two matched FLAIRs is where nothing has changed. It is least in white matter, and grows
 * at edges, which never align exactly, and in regions of artefacts. All three are measured on the pair itself.
 */
public final class DifferenceNoise {
    /** Of grey matter's level. However quiet the images, no reader would call a few times this a change. */
    private static final double LEAST = 0.025;

    private static final double REGION_SIGMA_MM = 8;
    /** A true change must not raise its own bar by much. */
    private static final double LARGEST_SQUARED_RATIO = 4;

    private final Mask shared;
    private final int[] samples;
    private final Volume squares;
    private final double inWhiteMatter;

    /**
     * @param white voxels of normal-appearing white matter
     * @param shared the brain that both show, on a grid that is twice as coarse as the images'
     */
    public DifferenceNoise(Volume one, Volume other, int[] white, Mask shared) {
        this.shared = shared;
        samples = Spread.sample(shared);
        inWhiteMatter = Math.max(
                LEAST, Spread.of(white, at -> one.get(at) - other.get(at)).deviation());
        squares = Resampling.shrink(
                Volume.of(one.grid(), at -> (one.get(at) - other.get(at)) * (one.get(at) - other.get(at))),
                shared.grid().coarsestSpacingMm());
    }

    /** The standard deviation, for what is absent from {@code background}: only that image's edges count. */
    public Volume against(Volume background) {
        Grid grid = shared.grid();
        Volume edges = Resampling.shrink(squaredSlopes(background), grid.coarsestSpacingMm());
        LeastSquares fit = new LeastSquares(2);
        for (int at : samples) {
            fit.add(new double[] {edges.get(at), 1}, squares.get(at));
        }
        double misalignmentMm2 = Math.max(0, fit.solve()[0]);
        Volume variance = Volume.of(grid, at -> inWhiteMatter * inWhiteMatter + misalignmentMm2 * edges.get(at));
        Volume ratios = Volume.of(grid, at -> Math.min(LARGEST_SQUARED_RATIO, squares.get(at) / variance.get(at)));
        Volume regional = LocalMean.of(ratios, shared, REGION_SIGMA_MM, 1);
        return Volume.of(grid, at -> Math.sqrt(variance.get(at) * Math.max(1, regional.get(at))));
    }

    private static Volume squaredSlopes(Volume image) {
        return Volume.of(image.grid(), at -> {
            double sum = 0;
            for (int axis = 0; axis < 3 && image.get(at) > 0; axis++) {
                double slope = Slopes.first(image, at, axis);
                sum += slope * slope;
            }
            return sum;
        });
    }
}
