package org.lesionnode.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Change;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;

/**
 * A patient's visits, compared in order.
 *
 * @param maps each visit's one updated lesion map, on its FLAIR's grid
 * @param steps from each visit to the next
 */
public record Course(List<Mask> maps, List<Step> steps) {
    /** The motion leads from the world of the earlier FLAIR to that of the later. */
    public record Step(
            Change change, Affine earlierToLater, @Nullable MatchedFlairs images) {
        @Deprecated
        public Step(Change change, Affine earlierToLater) {
            this(change, earlierToLater, null);
        }
    }

    public Course {
        maps = List.copyOf(maps);
        steps = List.copyOf(steps);
    }
}
