package org.lesionnode.anatomy;

import org.lesionnode.registration.DeformableRegistration;
import org.lesionnode.registration.Deformation;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** Deforms the atlas to a patient, then lets the patient's own images decide where CSF and cortex end. */
public final class AtlasMapping {
    private final Atlas atlas;
    private final Volume flairTemplate;

    public AtlasMapping(Atlas atlas) {
        this.atlas = atlas;
        this.flairTemplate = atlas.flair();
    }

    /** The lesions lie on the brain's grid. They are hidden from the registration, since the template has none. */
    public Anatomy map(AlignedHead head, Brain brain, Mask lesions) {
        Grid grid = brain.grid();
        Mask covered = Resampling.coverage(head.flair().grid(), grid);
        Volume t1 = brain.t1();
        // CSF is plainest on the FLAIR, but only a T1 with thin slices shows the cortex well.
        boolean byT1 = t1 != null && head.hasThinT1();
        Volume image = filled(byT1 && t1 != null ? t1 : brain.flair(), brain, lesions);
        Deformation toTemplate = DeformableRegistration.align(
                        image,
                        covered.toVolume(),
                        byT1 ? atlas.t1() : flairTemplate,
                        brain.templateToBrain().inverse())
                .on(grid);
        Volume regions = toTemplate.pullLabels(atlas.regions());
        if (byT1) {
            regions = CortexSegmentation.refine(
                    regions, image, toTemplate.pull(atlas.grey()), toTemplate.pull(atlas.white()), lesions);
        }
        return new Anatomy(VentricleSegmentation.refine(regions, brain, lesions), toTemplate, null);
    }

    // Scales the image to the template's white matter, and paints the lesions with it.
    private Volume filled(Volume image, Brain brain, Mask lesions) {
        Volume white = Resampling.nearest(atlas.white().movedBy(brain.templateToBrain()), brain.grid());
        double whiteLevel = Intensities.of(image, at -> white.get(at) > 0.95 && image.get(at) > 0 && !lesions.get(at))
                .median();
        return Volume.of(brain.grid(), at -> 0.9 * (lesions.get(at) ? 1 : Math.min(1.4, image.get(at) / whiteLevel)));
    }
}
