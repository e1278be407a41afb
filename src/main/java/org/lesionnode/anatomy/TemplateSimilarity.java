package org.lesionnode.anatomy;

import org.hipparchus.linear.ArrayRealVector;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * Whether an aligned image has a brain's inner structure. Mutual information cannot tell: a melon's outline fits the
 * template as well as a head's.
 */
final class TemplateSimilarity {
    private static final double SPACING_MM = 3;
    private static final double FINE_MM = 3;
    private static final double BROAD_MM = 9;

    private final Mask interior;
    private final Volume t1Detail;
    private final Volume flairDetail;

    TemplateSimilarity(Atlas atlas) {
        Mask brain = Resampling.shrink(atlas.brain().toVolume(), SPACING_MM).above(0.5);
        interior = Morphology.erode(brain, 3);
        t1Detail = detail(Resampling.shrink(atlas.t1(), SPACING_MM), interior);
        flairDetail = detail(Resampling.shrink(atlas.flair(), SPACING_MM), interior);
    }

    /** The correlation, from 0 to 1, of detail the size of ventricles and fissures, in whichever contrast fits best. */
    double of(Volume image, Affine templateToImage) {
        Volume aligned = image.movedBy(templateToImage.inverse());
        Grid grid = interior.grid();
        Mask seen = interior.and(Resampling.coverage(aligned.grid(), grid));
        ArrayRealVector detail = values(detail(Resampling.smooth(aligned, grid), seen), seen);
        if (!(detail.getNorm() > 0)) {
            return 0;
        }
        return Math.max(
                Math.abs(detail.cosine(values(t1Detail, seen))), Math.abs(detail.cosine(values(flairDetail, seen))));
    }

    private static Volume detail(Volume image, Mask inside) {
        Volume fine = Filters.meanWithin(image, inside, FINE_MM);
        Volume broad = Filters.meanWithin(image, inside, BROAD_MM);
        return Volume.of(image.grid(), at -> fine.get(at) - broad.get(at));
    }

    private static ArrayRealVector values(Volume image, Mask inside) {
        return new ArrayRealVector(inside.voxels().mapToDouble(image::get).toArray(), false);
    }
}
