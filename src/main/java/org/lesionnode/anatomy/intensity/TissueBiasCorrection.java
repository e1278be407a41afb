package org.lesionnode.anatomy.intensity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/** The bias field of a FLAIR whose normal tissues are known. {@code BiasCorrection} serves before they are. */
public final class TissueBiasCorrection {
    private static final int ROUNDS = 3;
    private static final double OUTLIER_DEVIATIONS = 2.5;
    private static final int SAMPLE_STEP = 2;

    private TissueBiasCorrection() {}

    /** Each tissue has a level of its own; the first is the one that is kept. */
    public static Volume removedFrom(Volume flair, List<Mask> tissues) {
        Grid grid = flair.grid();
        int[] all = Spread.sample(tissues.stream().reduce(Mask::or).orElseThrow());
        int[] samples = IntStream.range(0, all.length / SAMPLE_STEP)
                .map(at -> all[at * SAMPLE_STEP])
                .toArray();
        double[][] terms = Arrays.stream(samples)
                .mapToObj(at -> {
                    double[] here = Arrays.copyOf(CubicField.termsAt(grid, at), CubicField.TERMS + tissues.size() - 1);
                    for (int tissue = 1; tissue < tissues.size(); tissue++) {
                        here[CubicField.TERMS + tissue - 1] =
                                tissues.get(tissue).get(at) ? 1 : 0;
                    }
                    return here;
                })
                .toArray(double[][]::new);
        double[] logs = Arrays.stream(samples)
                .mapToDouble(at -> StrictMath.log(flair.get(at)))
                .toArray();
        return CubicField.removedFrom(flair, robustFit(terms, logs));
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
}
