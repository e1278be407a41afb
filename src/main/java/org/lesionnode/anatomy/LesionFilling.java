package org.lesionnode.anatomy;

import java.util.Random;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.LocalMean;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/** Paints lesions over with the normal white matter around them, and its noise, so that they mislead no other tool. */
public final class LesionFilling {
    private static final double SIGMA_MM = 5;
    /** A voxel that is lesion by this share is filled: a rim left dark would pass for cortex. */
    private static final double LEAST_SHARE = 0.2;

    private static final double OUTLIER_DEVIATIONS = 2;
    private static final int MARGIN_VOXELS = 16;

    private LesionFilling() {}

    /** The image and the lesions may have any grids, in the world of the brain's FLAIR. */
    public static Volume fill(Volume image, Mask lesions, ScannedBrain brain) {
        Mask touched = Resampling.linear(lesions.toVolume(), image.grid()).above(LEAST_SHARE);
        if (touched.count() == 0) {
            return image;
        }
        Crop crop = Crop.around(touched, MARGIN_VOXELS);
        Volume near = crop.cut(image);
        Mask holes = crop.cut(touched);
        Volume regions = brain.regionsOn(crop.box());
        Mask white =
                Mask.of(near.grid(), at -> isWhite(Region.of(regions.get(at))) && near.get(at) > 0 && !holes.get(at));
        Spread all = Spread.of(Spread.sample(white), near::get);
        if (Double.isNaN(all.centre())) {
            return image;
        }
        Mask normal = Mask.of(
                near.grid(),
                at -> white.get(at) && Math.abs(near.get(at) - all.centre()) <= OUTLIER_DEVIATIONS * all.deviation());
        Volume level = LocalMean.of(near, normal, SIGMA_MM, all.centre());
        double noise = noise(near, normal);
        Random random = new Random(1);
        float[] filled = image.values().clone();
        holes.voxels()
                .filter(at -> near.get(at) != 0 && !Region.of(regions.get(at)).isVentricle())
                .forEach(at -> filled[crop.inWhole(at)] = (float) (level.get(at) + noise * random.nextGaussian()));
        return new Volume(image.grid(), filled);
    }

    private static boolean isWhite(Region region) {
        return region == Region.WHITE_MATTER || region == Region.INFRATENTORIAL;
    }

    // From the steps between neighbours, which the bias field and the anatomy hardly add to.
    private static double noise(Volume image, Mask normal) {
        Spread steps = Spread.of(Spread.sample(normal), at -> image.get(at) - image.get(Math.max(0, at - 1)));
        return steps.deviation() / Math.sqrt(2);
    }
}
