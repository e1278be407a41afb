package org.lesionnode.anatomy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/** The coil's shading of a FLAIR: a cubic polynomial, fitted to the logarithm of normal tissue. */
final class BiasField {
    private static final int DEGREE = 3;
    private static final int MONOMIALS = (DEGREE + 1) * (DEGREE + 2) * (DEGREE + 3) / 6;
    private static final int ROUNDS = 3;
    private static final double OUTLIER_DEVIATIONS = 2.5;
    private static final int SAMPLE_STEP = 2;
    private static final int FIELD_STEP_VOXELS = 4;
    /** Beyond the brain a polynomial runs away. */
    private static final double LARGEST_LOG = 1.2;

    private BiasField() {}

    /** Each tissue has a level of its own; the first is the one that is kept. */
    static Volume removedFrom(Volume flair, List<Mask> tissues) {
        Grid grid = flair.grid();
        int[] all = Spread.sample(tissues.stream().reduce(Mask::or).orElseThrow());
        int[] samples = IntStream.range(0, all.length / SAMPLE_STEP)
                .map(at -> all[at * SAMPLE_STEP])
                .toArray();
        double[][] terms = Arrays.stream(samples)
                .mapToObj(at -> {
                    double[] here = Arrays.copyOf(
                            monomials(grid, grid.x(at), grid.y(at), grid.z(at)), MONOMIALS + tissues.size() - 1);
                    for (int tissue = 1; tissue < tissues.size(); tissue++) {
                        here[MONOMIALS + tissue - 1] = tissues.get(tissue).get(at) ? 1 : 0;
                    }
                    return here;
                })
                .toArray(double[][]::new);
        double[] logs = Arrays.stream(samples)
                .mapToDouble(at -> StrictMath.log(flair.get(at)))
                .toArray();
        double[] weights = robustFit(terms, logs);
        Grid coarse = coarse(grid);
        Volume gain = Resampling.linear(
                Volume.of(coarse, at -> {
                    double[] here = monomials(
                            grid,
                            coarse.x(at) * FIELD_STEP_VOXELS,
                            coarse.y(at) * FIELD_STEP_VOXELS,
                            coarse.z(at) * FIELD_STEP_VOXELS);
                    double log = LeastSquares.predict(weights, here) - weights[0];
                    return StrictMath.exp(-Math.max(-LARGEST_LOG, Math.min(LARGEST_LOG, log)));
                }),
                grid);
        return Volume.of(grid, at -> flair.get(at) * gain.get(at));
    }

    private static Grid coarse(Grid grid) {
        return new Grid(
                grid.nx() / FIELD_STEP_VOXELS + 2,
                grid.ny() / FIELD_STEP_VOXELS + 2,
                grid.nz() / FIELD_STEP_VOXELS + 2,
                Affine.scaling(FIELD_STEP_VOXELS, FIELD_STEP_VOXELS, FIELD_STEP_VOXELS)
                        .then(grid.toWorld()));
    }

    // Sulci and unmarked lesions lie among the samples; each round leaves out what the last one could not explain.
    private static double[] robustFit(double[][] terms, double[] targets) {
        int[] all = IntStream.range(0, targets.length).toArray();
        double[] misfits = new double[targets.length];
        double limit = Double.POSITIVE_INFINITY;
        double[] weights = new double[0];
        for (int round = 0; round < ROUNDS; round++) {
            LeastSquares fit = new LeastSquares(terms[0].length);
            for (int sample : all) {
                if (Math.abs(misfits[sample]) <= limit) {
                    fit.add(terms[sample], targets[sample]);
                }
            }
            weights = fit.solve();
            for (int sample : all) {
                misfits[sample] = targets[sample] - LeastSquares.predict(weights, terms[sample]);
            }
            limit = OUTLIER_DEVIATIONS * Spread.of(all, at -> misfits[at]).deviation();
        }
        return weights;
    }

    // The constant comes first.
    private static double[] monomials(Grid grid, int i, int j, int k) {
        double x = 2.0 * i / grid.nx() - 1;
        double y = 2.0 * j / grid.ny() - 1;
        double z = 2.0 * k / grid.nz() - 1;
        double[] terms = new double[MONOMIALS];
        int term = 0;
        double ofX = 1;
        for (int a = 0; a <= DEGREE; a++, ofX *= x) {
            double ofXy = ofX;
            for (int b = 0; a + b <= DEGREE; b++, ofXy *= y) {
                double ofXyz = ofXy;
                for (int c = 0; a + b + c <= DEGREE; c++, ofXyz *= z) {
                    terms[term++] = ofXyz;
                }
            }
        }
        return terms;
    }
}
