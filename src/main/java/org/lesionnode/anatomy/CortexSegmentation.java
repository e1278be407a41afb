package org.lesionnode.anatomy;

import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** Moves the border of cortex and white matter to where a T1 shows it; no average brain has this patient's gyri. */
final class CortexSegmentation {
    private static final double BIAS_FIELD_SIGMA_MM = 16;
    /** The log odds for grey matter of a voxel at the grey level, against one half way to the white. */
    private static final double INTENSITY_WEIGHT = 3;

    private static final double PRIOR_FLOOR = 0.03;

    private CortexSegmentation() {}

    static Volume refine(Volume regions, Volume t1, Volume greyPrior, Volume whitePrior, Mask lesions) {
        Volume greyLevel = localLevel(t1, greyPrior);
        Volume whiteLevel = localLevel(t1, whitePrior);
        Mask nearCortex =
                Morphology.dilate(Mask.of(regions.grid(), at -> Region.of(regions.get(at)) == Region.CORTEX), 2);
        // A lesion's rim is as dark as cortex on a T1, so there the atlas stands.
        Mask nearLesion = Morphology.dilate(lesions, 2);
        return Volume.of(regions.grid(), at -> {
            Region region = Region.of(regions.get(at));
            double contrast = whiteLevel.get(at) - greyLevel.get(at);
            if ((region != Region.CORTEX && region != Region.WHITE_MATTER) || !nearCortex.get(at) || !(contrast > 0)) {
                return region.label();
            }
            double darkness = (whiteLevel.get(at) + greyLevel.get(at) - 2 * t1.get(at)) / contrast;
            double priorOdds = (greyPrior.get(at) + PRIOR_FLOOR) / (whitePrior.get(at) + PRIOR_FLOOR);
            boolean grey = StrictMath.log(priorOdds) + INTENSITY_WEIGHT * darkness > 0;
            boolean allowed = region == Region.CORTEX || !nearLesion.get(at);
            return (grey && allowed ? Region.CORTEX : Region.WHITE_MATTER).label();
        });
    }

    // A tissue's mean value nearby, which follows the bias field.
    private static Volume localLevel(Volume image, Volume prior) {
        Mask sure = Mask.of(image.grid(), at -> prior.get(at) > 0.8 && image.get(at) > 0);
        Volume sum = Filters.gaussian(Resampling.shrink(image.within(sure), 4), BIAS_FIELD_SIGMA_MM);
        Volume weight = Filters.gaussian(Resampling.shrink(sure.toVolume(), 4), BIAS_FIELD_SIGMA_MM);
        return Resampling.linear(Volume.of(sum.grid(), at -> sum.get(at) / (weight.get(at) + 1e-9)), image.grid());
    }
}
