package org.lesionnode.volume;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Operations on the shape of a mask. */
public final class Morphology {
    private Morphology() {}

    /** Grows by a cube that reaches {@code radius} voxels each way. */
    public static Mask dilate(Mask mask, int radius) {
        return Filters.mean(mask.toVolume(), radius).above(0);
    }

    /** Removes what lies within {@code radius} voxels of an unmarked one. */
    public static Mask erode(Mask mask, int radius) {
        return dilate(mask.not(), radius).not();
    }

    /** Bridges gaps of up to twice {@code radius} voxels. */
    public static Mask close(Mask mask, int radius) {
        return erode(dilate(mask, radius), radius);
    }

    /** Adds what the mask encloses. */
    public static Mask fillHoles(Mask mask) {
        Grid grid = mask.grid();
        byte[] outside = new byte[grid.voxelCount()];
        for (int z = 0; z < grid.nz(); z++) {
            for (int y = 0; y < grid.ny(); y++) {
                boolean onFace = z == 0 || y == 0 || z == grid.nz() - 1 || y == grid.ny() - 1;
                for (int x = 0; x < grid.nx(); x += onFace ? 1 : Math.max(1, grid.nx() - 1)) {
                    outside[grid.index(x, y, z)] = (byte) (mask.get(x, y, z) ? 0 : 1);
                }
            }
        }
        spread(grid, outside, index -> !mask.get(index));
        return Mask.of(grid, index -> outside[index] == 0);
    }

    /** Gives each open, unlabelled voxel the label that is fewest steps away through the faces of open voxels. */
    public static void spread(Grid grid, byte[] labels, IntPredicate isOpen) {
        int[] queue = new int[labels.length];
        int size = 0;
        for (int index = 0; index < labels.length; index++) {
            if (labels[index] != 0) {
                queue[size++] = index;
            }
        }
        for (int head = 0; head < size; head++) {
            int from = queue[head];
            for (int axis = 0; axis < 3; axis++) {
                int stride = grid.stride(axis);
                int along = from / stride % grid.size(axis);
                int last = along < grid.size(axis) - 1 ? from + stride : from;
                for (int to = along > 0 ? from - stride : from; to <= last; to += stride) {
                    if (labels[to] == 0 && isOpen.test(to)) {
                        labels[to] = labels[from];
                        queue[size++] = to;
                    }
                }
            }
        }
    }

    /** The box around a mask that is not empty, on the mask's own lattice. */
    public static Grid boundingBox(Mask mask, int margin) {
        Grid grid = mask.grid();
        int[] low = new int[3];
        int[] high = new int[3];
        Arrays.fill(low, Integer.MAX_VALUE);
        for (int z = 0; z < grid.nz(); z++) {
            for (int y = 0; y < grid.ny(); y++) {
                for (int x = 0; x < grid.nx(); x++) {
                    if (mask.get(x, y, z)) {
                        low[0] = Math.min(low[0], x);
                        low[1] = Math.min(low[1], y);
                        low[2] = Math.min(low[2], z);
                        high[0] = Math.max(high[0], x);
                        high[1] = Math.max(high[1], y);
                        high[2] = z;
                    }
                }
            }
        }
        if (low[0] > high[0]) {
            throw new IllegalArgumentException("An empty mask has no box");
        }
        int extra = 2 * margin + 1;
        return grid.box(
                low[0] - margin,
                low[1] - margin,
                low[2] - margin,
                high[0] - low[0] + extra,
                high[1] - low[1] + extra,
                high[2] - low[2] + extra);
    }
}
