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
 * @param voxels those that a decision acts on: the visit's own part of a lesion, if it has one
 * @param outline the lesion as the SEG has it; absent in a list of release 0.2.0
 */
public record ReviewItem(
        Origin origin,
        String title,
        String facts,
        @Nullable Location location,
        @Nullable ChangeStatus status,
        List<String> slices,
        VoxelSet voxels,
        @Nullable VoxelSet outline) {
    /** A lesion is in the visit's own map, at least in part. */
    public enum Origin {
        LESION,
        COMPARISON,
        POSSIBLE_CHANGE,
        POSSIBLE_LESION,
        REJECTED
    }
}
