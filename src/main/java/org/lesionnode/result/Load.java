package org.lesionnode.result;

import java.util.List;

/** How many lesions there are, and their volume. */
public record Load(int lesionCount, double volumeMm3) {
    /** Volumes that were measured on two grids never agree exactly. */
    private static final double SAME_VOLUME_MM3 = 0.5;

    static Load of(List<ResultLesion> lesions, double voxelMm3) {
        return new Load(
                (int) lesions.stream().filter(ResultLesion::isPresent).count(),
                lesions.stream().mapToInt(ResultLesion::voxels).sum() * voxelMm3);
    }

    boolean differsFrom(Load other) {
        // Outputs round to the cubic millimetre, and must not revise a figure to itself.
        return lesionCount != other.lesionCount
                || (Math.abs(volumeMm3 - other.volumeMm3) >= SAME_VOLUME_MM3
                        && Math.round(volumeMm3) != Math.round(other.volumeMm3));
    }
}
