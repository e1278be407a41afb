package org.lesionnode.anatomy;

import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Volume;

/** Which lesion voxels were cortex. A lesion hides its own tissue, so the T1 around it is carried inwards. */
public final class CortexUnderLesions {
    private static final double REACH_MM = 1.5;
    private static final double BIAS_FIELD_SIGMA_MM = 8;

    private CortexUnderLesions() {}

    /** The lesions lie on the brain's grid. Without a thin T1, the deformed atlas decides alone. */
    public static Mask of(AlignedHead head, Brain brain, Anatomy anatomy, Mask lesions) {
        Mask outer = anatomy.mask(region -> region == Region.CORTEX || region == Region.OUTER_FLUID);
        Volume t1 = brain.t1();
        if (t1 == null || !head.hasThinT1()) {
            return lesions.and(outer);
        }
        Mask clear = Morphology.dilate(lesions, 1).not().and(brain.mask());
        Mask white = anatomy.mask(region -> region == Region.WHITE_MATTER).and(clear);
        Mask cortex = anatomy.mask(region -> region == Region.CORTEX).and(clear);
        Volume whiteLevel = Filters.meanWithin(t1, white, BIAS_FIELD_SIGMA_MM);
        double greyShare = Intensities.of(t1, cortex::get).median()
                / Intensities.of(t1, white::get).median();
        // Ventricles and deep grey matter are dark as well, and are no cortex.
        Mask mantle = clear.and(white.or(outer));
        Mask dark = Mask.of(t1.grid(), at -> t1.get(at) < whiteLevel.get(at) * (1 + greyShare) / 2);
        Volume darkNearby = Filters.meanWithin(dark.toVolume(), mantle, REACH_MM);
        return lesions.and(darkNearby.above(0.5)).and(Morphology.dilate(outer, 3));
    }
}
