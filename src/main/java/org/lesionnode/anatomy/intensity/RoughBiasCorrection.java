package org.lesionnode.anatomy.intensity;

import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** Evens out a head's brightness roughly: enough to register it, not to measure it. */
public final class RoughBiasCorrection {
    private static final double SIGMA_MM = 20;
    /** Keeps the level defined far from the head. */
    private static final double AIR_WEIGHT = 0.01;

    private RoughBiasCorrection() {}

    /** The image at about 2 mm, divided by the head's local mean. */
    public static Volume removedFrom(Volume image) {
        Volume fine = Resampling.shrink(image, 2);
        Volume coarse = Resampling.shrink(fine, 6);
        double air = 0.1 * Intensities.of(coarse, at -> true).percentile(99);
        Mask head = coarse.above(air);
        Volume sum = Filters.gaussian(coarse.within(head), SIGMA_MM);
        Volume weight = Filters.gaussian(head.toVolume(), SIGMA_MM);
        Volume mean = Volume.of(coarse.grid(), at -> (sum.get(at) + air * AIR_WEIGHT) / (weight.get(at) + AIR_WEIGHT));
        Volume level = Resampling.linear(mean, fine.grid());
        return Volume.of(fine.grid(), at -> level.get(at) > 0 ? fine.get(at) / level.get(at) : 0);
    }
}
