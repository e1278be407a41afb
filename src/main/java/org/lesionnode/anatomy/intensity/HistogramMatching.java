package org.lesionnode.anatomy.intensity;

import java.util.Arrays;
import java.util.List;
import org.lesionnode.volume.Volume;

/** Gives two aligned images the mean of their histograms, since another protocol sets grey against white otherwise. */
public final class HistogramMatching {
    /** The brightest voxels are left out: they are the lesions, whose number may truly differ. */
    private static final double[] RANKS = {0.03, 0.1, 0.25, 0.5, 0.75, 0.92};

    private HistogramMatching() {}

    public static List<Volume> matched(Volume one, Volume other, int[] samples) {
        double[] first = quantiles(one, samples);
        double[] second = quantiles(other, samples);
        double[] mean = new double[first.length];
        Arrays.setAll(mean, at -> (first[at] + second[at]) / 2);
        return List.of(mapped(one, first, mean), mapped(other, second, mean));
    }

    private static double[] quantiles(Volume image, int[] samples) {
        double[] sorted =
                Arrays.stream(samples).mapToDouble(image::get).sorted().toArray();
        return Arrays.stream(RANKS)
                .map(rank -> sorted[(int) (rank * sorted.length)])
                .toArray();
    }

    private static Volume mapped(Volume image, double[] from, double[] to) {
        return Volume.of(image.grid(), at -> mapped(image.get(at), from, to));
    }

    // Beyond the outer quantiles, values keep their ratio to them.
    private static double mapped(double value, double[] from, double[] to) {
        int above = 0;
        while (above < from.length && from[above] < value) {
            above++;
        }
        if (above == 0 || above == from.length) {
            int outer = Math.max(0, above - 1);
            return from[outer] > 0 ? value * to[outer] / from[outer] : value;
        }
        double share = (value - from[above - 1]) / (from[above] - from[above - 1]);
        return to[above - 1] + share * (to[above] - to[above - 1]);
    }
}
