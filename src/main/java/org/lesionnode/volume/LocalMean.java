package org.lesionnode.volume;

/** Wide Gaussian means over a part of an image. Unlike {@link Filters#meanWithin}, they are worked out on a coarse grid. */
public final class LocalMean {
    private static final double SIGMA_IN_COARSE_VOXELS = 2;
    private static final double FALLBACK_WEIGHT = 1e-3;
    private static final double OUTLIER_DEVIATIONS = 3;

    private LocalMean() {}

    /** Like {@link #of}, leaving out voxels that lie far from the mean around them. */
    public static Volume robust(Volume image, Mask counted, double sigmaMm) {
        int[] samples = Spread.sample(counted);
        double usualValue = Spread.of(samples, image::get).centre();
        Volume rough = of(image, counted, sigmaMm, usualValue);
        double reach = OUTLIER_DEVIATIONS
                * Spread.of(samples, at -> image.get(at) - rough.get(at)).deviation();
        Mask usual = Mask.of(image.grid(), at -> counted.get(at) && Math.abs(image.get(at) - rough.get(at)) <= reach);
        return of(image, usual, sigmaMm, usualValue);
    }

    /** Near each voxel, the mean of the counted ones; far from all of them, {@code fallback}. */
    public static Volume of(Volume image, Mask counted, double sigmaMm, double fallback) {
        double spacingMm = sigmaMm / SIGMA_IN_COARSE_VOXELS;
        Volume sum = Filters.gaussian(Resampling.shrink(image.within(counted), spacingMm), sigmaMm);
        Volume weight = Filters.gaussian(Resampling.shrink(counted.toVolume(), spacingMm), sigmaMm);
        Volume excess = Volume.of(
                sum.grid(), at -> (sum.get(at) - fallback * weight.get(at)) / (weight.get(at) + FALLBACK_WEIGHT));
        Volume everywhere = Resampling.linear(excess, image.grid());
        return Volume.of(image.grid(), at -> fallback + everywhere.get(at));
    }
}
