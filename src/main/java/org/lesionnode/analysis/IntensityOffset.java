package org.lesionnode.analysis;

import java.util.stream.IntStream;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Volume;

/** The method compares intensities by their ratios, so air must be zero. In a z-scored image it is not. */
final class IntensityOffset {
    private static final int SAMPLES = 200_000;

    private IntensityOffset() {}

    /** A background that is exactly zero stays so. A few negative voxels, as interpolation leaves, are no offset. */
    static Volume removedFrom(Volume image) {
        float[] values = image.values();
        int step = (values.length / SAMPLES) | 1;

        Intensities nonZero = Intensities.of(image, at -> at % step == 0 && values[at] != 0);
        boolean masked = IntStream.range(0, values.length / step)
                        .filter(at -> values[at * step] == 0)
                        .count()
                > values.length / step / 10;
        double lowest = nonZero.percentile(0.5);
        double highest = nonZero.percentile(99);
        boolean lowered = nonZero.percentile(20) < -0.03 * (highest - lowest);
        boolean raised = !masked && lowest > 0.25 * highest;
        return lowered || raised
                ? Volume.of(image.grid(), at -> masked && values[at] == 0 ? 0 : Math.max(0, values[at] - lowest))
                : image;
    }
}
