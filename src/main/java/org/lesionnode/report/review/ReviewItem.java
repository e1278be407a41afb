package org.lesionnode.report.review;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * One mark to accept or reject. Its JSON is a stored format.
 *
 * @param status absent without a comparison
 * @param slices the numbers of the three that its close-up shows; empty text beyond the stack
 */
public record ReviewItem(
        Origin origin,
        String title,
        String facts,
        @Nullable Location location,
        @Nullable ChangeStatus status,
        List<String> slices,
        VoxelSet voxels) {
    /** Only a lesion is in the SEG. */
    public enum Origin {
        LESION,
        COMPARISON,
        POSSIBLE_CHANGE,
        POSSIBLE_LESION,
        REJECTED
    }
}
