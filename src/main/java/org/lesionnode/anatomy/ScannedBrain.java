package org.lesionnode.anatomy;

import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.registration.Deformation;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * A brain in the scanner's own voxels, without skull or face. The images are cut to a box, and hold whole numbers: zero
 * outside the brain, at least one inside, and {@link #MEDIAN} at their median.
 *
 * @param t1 in the FLAIR's world
 * @param regions in MNI space, as {@link Anatomy#regions}
 */
public record ScannedBrain(
        Volume flair, @Nullable Volume t1, Volume regions, Affine flairToMni, Affine templateToBrain) {
    /** One step is then well below any scanner's noise. */
    @Internal
    public static final int MEDIAN = 200;

    private static final int MARGIN_VOXELS = 4;

    public static ScannedBrain of(Grid flairGrid, AlignedHead head, Brain brain, Anatomy anatomy) {
        Volume t1 = head.t1();
        Mask mask = brain.mask().movedBy(head.flairToMni().inverse());
        return new ScannedBrain(
                cut(new Volume(flairGrid, head.flair().values()), mask),
                t1 == null ? null : cut(t1.movedBy(head.flairToMni().inverse()), mask),
                anatomy.regions().within(brain.mask()),
                head.flairToMni(),
                brain.templateToBrain());
    }

    /** The head's T2, if it has one, as the T1 is kept. */
    @Internal
    public static @Nullable Volume t2Of(AlignedHead head, Brain brain) {
        Volume t2 = head.t2();
        Affine back = head.flairToMni().inverse();
        return t2 == null ? null : cut(t2.movedBy(back), brain.mask().movedBy(back));
    }

    private static Volume cut(Volume image, Mask brain) {
        Mask inside = Resampling.mask(brain, image.grid());
        Crop crop = Crop.around(inside, MARGIN_VOXELS);
        Mask kept = crop.cut(inside);
        Volume values = crop.cut(image);
        double scale = MEDIAN
                / Intensities.of(values, at -> kept.get(at) && values.get(at) > 0)
                        .median();
        return Volume.of(
                crop.box(),
                at -> kept.get(at) ? Math.max(1, Math.min(Short.MAX_VALUE, Math.round(values.get(at) * scale))) : 0);
    }

    /** The regions at the centres of a grid's voxels, which lie in the FLAIR's world. */
    public Volume regionsOn(Grid grid) {
        return Resampling.nearest(regions.movedBy(flairToMni.inverse()), grid);
    }

    /** Enough to locate a lesion. The midline is the affine fit's. */
    public Anatomy anatomy() {
        return new Anatomy(regions, Deformation.affine(regions.grid(), templateToBrain.inverse()), null);
    }

    /** Where a volume of region labels holds this region. */
    static Mask where(Volume regions, Region region) {
        return Mask.of(regions.grid(), at -> regions.get(at) == region.label());
    }
}
