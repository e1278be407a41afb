package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Whether the FLAIR is one, and how far it can be trusted. */
final class ImageChecks {
    private static final double THICK_SLICE_MM = 3.5;
    private static final double BRIGHTEST_FLUID = 1.1;
    private static final double DARKEST_CORTEX = 0.82;

    private ImageChecks() {}

    /** Refuses an image with another sequence's contrast. */
    static List<String> warnings(AlignedHead head, Brain brain, Atlas atlas) {
        requireFlairContrast(brain, atlas);
        List<String> warnings = new ArrayList<>(head.warnings());
        double spacingMm = head.flair().grid().coarsestSpacingMm();
        if (spacingMm > THICK_SLICE_MM) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The FLAIR's slices are %.1f mm apart: small lesions may be missed, and volumes are rough.",
                    spacingMm));
        }
        return warnings;
    }

    private static void requireFlairContrast(Brain brain, Atlas atlas) {
        Volume flair = Resampling.nearest(
                brain.flair(), Resampling.shrink(brain.flair(), 2).grid());
        Volume white = Resampling.nearest(atlas.white().movedBy(brain.templateToBrain()), flair.grid());
        Volume grey = Resampling.nearest(atlas.grey().movedBy(brain.templateToBrain()), flair.grid());
        double whiteLevel = Intensities.of(flair, at -> flair.get(at) != 0 && white.get(at) > 0.95)
                .median();
        double greyLevel = Intensities.of(flair, at -> flair.get(at) != 0 && grey.get(at) > 0.8)
                .median();
        double fluidLevel = Intensities.of(
                        flair,
                        at -> flair.get(at) != 0
                                && white.get(at) + grey.get(at) < 0.2
                                && white.get(at) + grey.get(at) > 0)
                .median();
        if (fluidLevel > BRIGHTEST_FLUID * whiteLevel) {
            throw new UnusableInputException("The image given as FLAIR has bright fluid, as a T2 has");
        }
        if (greyLevel < DARKEST_CORTEX * whiteLevel) {
            throw new UnusableInputException(
                    "The image given as FLAIR has cortex darker than white matter, as a T1 has");
        }
    }
}
