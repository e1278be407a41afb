package org.lesionnode.volume;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The middle and the standard deviation of a sample, by its median and median deviation, which outliers do not move. */
public record Spread(double centre, double deviation) {
    private static final int ENOUGH_VOXELS = 20_000;
    private static final double GAUSSIAN_PER_MEDIAN_DEVIATION = 1.4826;

    /** Evenly spaced voxels of a mask, enough of them for a statistic. */
    public static int[] sample(Mask mask) {
        int count = mask.count();
        int[] some = new int[Math.min(count, ENOUGH_VOXELS)];
        for (int at = 0, seen = 0, taken = 0; taken < some.length; at++) {
            if (mask.get(at) && (long) seen++ * some.length >= (long) taken * count) {
                some[taken++] = at;
            }
        }
        return some;
    }

    /** NaN for no voxels. */
    public static Spread of(int[] voxels, IntToDoubleFunction valueAt) {
        double[] values = Arrays.stream(voxels).mapToDouble(valueAt).toArray();
        double centre = median(values);
        Arrays.setAll(values, at -> Math.abs(values[at] - centre));
        return new Spread(centre, GAUSSIAN_PER_MEDIAN_DEVIATION * median(values));
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values.length == 0 ? Double.NaN : (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
