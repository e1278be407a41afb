package org.lesionnode.evaluation;

import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Volume;

/** The exact Euclidean distance to a mask, one axis at a time, on a grid whose axes are at right angles. */
final class DistanceMap {
    private DistanceMap() {}

    static Volume squaredMm(Mask target) {
        Grid grid = target.grid();
        Volume squared = Volume.of(grid, index -> target.get(index) ? 0 : Double.POSITIVE_INFINITY);
        for (int axis = 0; axis < 3; axis++) {
            int length = grid.size(axis);
            int stride = grid.stride(axis);
            double spacingMm = grid.spacingMm(axis);
            Parallel.forEach(grid.voxelCount() / length, line -> {
                int start = line % stride + line / stride * stride * length;
                spread(squared.values(), start, stride, length, spacingMm * spacingMm);
            });
        }
        return squared;
    }

    // Each voxel of the line is the foot of a parabola; the result is the lowest parabola at each place.
    private static void spread(float[] values, int start, int stride, int length, double steepness) {
        int[] foot = new int[length];
        double[] height = new double[length];
        double[] lowestFrom = new double[length];
        int count = 0;
        for (int at = 0; at < length; at++) {
            double value = values[start + at * stride];
            if (Double.isFinite(value)) {
                double crossing = Double.NEGATIVE_INFINITY;
                for (; count > 0; count--) {
                    int last = foot[count - 1];
                    crossing = ((value - height[count - 1]) / steepness / (at - last) + at + last) / 2;
                    if (crossing > lowestFrom[count - 1]) {
                        break;
                    }
                }
                foot[count] = at;
                height[count] = value;
                lowestFrom[count++] = crossing;
            }
        }
        int lowest = 0;
        for (int at = 0; at < length && count > 0; at++) {
            while (lowest + 1 < count && lowestFrom[lowest + 1] < at) {
                lowest++;
            }
            double steps = at - foot[lowest];
            values[start + at * stride] = (float) (height[lowest] + steepness * steps * steps);
        }
    }
}
