package org.lesionnode.registration;

import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Volume;

/** An image with the range of values that its histogram spans; the brightest few, often fat, share the last bin. */
record BinnedImage(Volume image, float low, float binsPerUnit) {
    static final int BINS = 32;
    private static final int ENOUGH_VOXELS = 100_000;

    static BinnedImage of(Volume image) {
        int step = 1 + 2 * (image.grid().voxelCount() / (2 * ENOUGH_VOXELS));
        Intensities all = Intensities.of(image, index -> index % step == 0);
        double low = all.percentile(0.5);
        double aboveAir = low + 0.1 * (all.percentile(99.9) - low);
        double high = Intensities.of(image, index -> index % step == 0 && image.get(index) > aboveAir)
                .percentile(99);
        return new BinnedImage(image, (float) low, high > low ? (float) ((BINS - 1) / (high - low)) : 0);
    }

    /** From 0 to {@code BINS - 1}. */
    float bin(float value) {
        float bin = (value - low) * binsPerUnit;
        return bin < 0 ? 0 : bin > BINS - 1 ? BINS - 1 : bin;
    }
}
