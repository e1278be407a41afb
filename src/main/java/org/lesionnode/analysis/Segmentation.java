package org.lesionnode.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * A visit's lesions before they are located, with what led to them.
 *
 * @param prediction absent when the lesions were given
 */
public record Segmentation(
        Grid flairGrid,
        AlignedHead head,
        Brain brain,
        @Nullable Prediction prediction,
        List<Blob> blobs,
        Provenance provenance,
        List<String> warnings) {

    public Segmentation {
        blobs = List.copyOf(blobs);
        warnings = List.copyOf(warnings);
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
