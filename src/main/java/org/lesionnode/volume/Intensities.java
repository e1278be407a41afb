package org.lesionnode.volume;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.hipparchus.util.KthSelector;

/** The values of some of a volume's voxels. Not for several threads at once. */
public final class Intensities {
    private final double[] values;

    private Intensities(double[] values) {
        this.values = values;
    }

    public static Intensities of(Volume volume, IntPredicate isCounted) {
        double[] values = new double[1024];
        int count = 0;
        for (int index = 0; index < volume.values().length; index++) {
            if (isCounted.test(index)) {
                values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
                values[count++] = volume.get(index);
            }
        }
        return new Intensities(Arrays.copyOf(values, count));
    }

    public double mean() {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    public double standardDeviation() {
        double mean = mean();
        return Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / values.length);
    }

    public double median() {
        return percentile(50);
    }

    /** Interpolates between ranks as NumPy does; NaN when there are no voxels. */
    public double percentile(double percent) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double rank = percent / 100 * (values.length - 1);
        int below = (int) rank;
        double lower = new KthSelector().select(values, null, below);
        // Selection has left the larger values behind the rank.
        double upper = Arrays.stream(values, below + 1, values.length).min().orElse(lower);
        return lower + (upper - lower) * (rank - below);
    }
}
