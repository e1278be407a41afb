package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.Comparator;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/**
 * A lesion's greatest length in three dimensions: the distance between its two farthest voxel centres, plus one pixel,
 * as a caliper runs from edge to edge. The slice thickness is not added, or every speck on a thick slice would pass
 * for a lesion of 3 mm.
 */
final class LongAxis {
    private LongAxis() {}

    static double of(Grid grid, int[] ascendingVoxels) {
        Vec3 middle = grid.position(ascendingVoxels[ascendingVoxels.length / 2]);
        Vec3[] outermostFirst = Arrays.stream(ascendingVoxels)
                .filter(index -> isCorner(grid, ascendingVoxels, index))
                .mapToObj(index -> grid.position(index).minus(middle))
                .sorted(Comparator.comparingDouble(Vec3::length).reversed())
                .toArray(Vec3[]::new);
        double longest = 0;
        for (int first = 0; first < outermostFirst.length; first++) {
            double reach = outermostFirst[first].length();
            for (int second = first + 1;
                    second < outermostFirst.length && reach + outermostFirst[second].length() > longest;
                    second++) {
                longest = Math.max(longest, outermostFirst[first].distanceTo(outermostFirst[second]));
            }
        }
        return longest + Math.min(grid.spacingMm(0), Math.min(grid.spacingMm(1), grid.spacingMm(2)));
    }

    // A voxel between two others cannot end the longest line.
    private static boolean isCorner(Grid grid, int[] voxels, int index) {
        for (int axis = 0; axis < 3; axis++) {
            int stride = grid.stride(axis);
            int along = index / stride % grid.size(axis);
            if (along > 0
                    && along < grid.size(axis) - 1
                    && Arrays.binarySearch(voxels, index - stride) >= 0
                    && Arrays.binarySearch(voxels, index + stride) >= 0) {
                return false;
            }
        }
        return true;
    }
}
