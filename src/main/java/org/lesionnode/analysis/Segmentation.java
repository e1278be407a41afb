package org.lesionnode.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Grading;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * A visit's lesions before they are located, with what led to them.
 *
 * @param prediction absent when the lesions were given
 * @param corrected the brain without its bias fields; absent unless the networks saw it so
 */
public record Segmentation(
        Grid flairGrid,
        AlignedHead head,
        Brain brain,
        @Nullable Prediction prediction,
        List<Blob> blobs,
        Provenance provenance,
        List<String> warnings,
        List<QualityCheck> checks,
        boolean seeksCorticalLesions,
        Grading grading,
        @Nullable Brain corrected) {

    public Segmentation {
        blobs = List.copyOf(blobs);
        warnings = List.copyOf(warnings);
        checks = List.copyOf(checks);
    }

    @Deprecated
    public Segmentation(
            Grid flairGrid,
            AlignedHead head,
            Brain brain,
            @Nullable Prediction prediction,
            List<Blob> blobs,
            Provenance provenance,
            List<String> warnings) {
        this(flairGrid, head, brain, prediction, blobs, provenance, warnings, List.of(), false);
    }

    @Deprecated
    public Segmentation(
            Grid flairGrid,
            AlignedHead head,
            Brain brain,
            @Nullable Prediction prediction,
            List<Blob> blobs,
            Provenance provenance,
            List<String> warnings,
            List<QualityCheck> checks,
            boolean seeksCorticalLesions) {
        this(
                flairGrid,
                head,
                brain,
                prediction,
                blobs,
                provenance,
                warnings,
                checks,
                seeksCorticalLesions,
                Grading.NONE,
                null);
    }

    /** The same, with these warnings before its own. */
    public Segmentation withWarnings(List<String> more) {
        List<String> all = Stream.concat(more.stream(), warnings.stream()).toList();
        return new Segmentation(
                flairGrid,
                head,
                brain,
                prediction,
                blobs,
                provenance,
                all,
                checks,
                seeksCorticalLesions,
                grading,
                corrected);
    }

    Segmentation withBlobs(List<Blob> others) {
        return new Segmentation(
                flairGrid,
                head,
                brain,
                prediction,
                others,
                provenance,
                warnings,
                checks,
                seeksCorticalLesions,
                grading,
                corrected);
    }

    public Mask mask() {
        return Mask.ofVoxels(flairGrid, blobs.stream().flatMapToInt(Blob::voxels));
    }

    /** The lesions on the brain's grid. */
    public Mask maskInMni() {
        return Resampling.mask(mask().movedBy(head.flairToMni()), brain.grid());
    }

    public Volume toFlairGrid(Volume inMni) {
        return head.toFlairGrid(inMni, flairGrid);
    }
}
