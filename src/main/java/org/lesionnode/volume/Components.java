package org.lesionnode.volume;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The 26-connected components of a mask: the one connectivity that defines a lesion. */
public final class Components {
    private Components() {}

    /** Each component's voxel indices, ascending; the components in the order of their first voxels. */
    public static List<int[]> of(Mask mask) {
        List<int[]> components = flood(mask);
        components.forEach(Arrays::sort);
        return components;
    }

    public static Mask largest(Mask mask) {
        int[] largest = flood(mask).stream()
                .max(Comparator.comparingInt(voxels -> voxels.length))
                .orElse(new int[0]);
        return Mask.ofVoxels(mask.grid(), Arrays.stream(largest));
    }

    private static List<int[]> flood(Mask mask) {
        Grid grid = mask.grid();
        boolean[] waiting = new boolean[grid.voxelCount()];
        mask.voxels().forEach(index -> waiting[index] = true);
        int[] queue = new int[mask.count()];
        List<int[]> components = new ArrayList<>();
        for (int seed = 0; seed < waiting.length; seed++) {
            if (waiting[seed]) {
                components.add(Arrays.copyOf(queue, floodFrom(seed, grid, waiting, queue)));
            }
        }
        return components;
    }

    private static int floodFrom(int seed, Grid grid, boolean[] waiting, int[] queue) {
        int size = 0;
        queue[size++] = seed;
        waiting[seed] = false;
        for (int head = 0; head < size; head++) {
            int x = grid.x(queue[head]);
            int y = grid.y(queue[head]);
            int z = grid.z(queue[head]);
            for (int k = Math.max(0, z - 1); k <= Math.min(grid.nz() - 1, z + 1); k++) {
                for (int j = Math.max(0, y - 1); j <= Math.min(grid.ny() - 1, y + 1); j++) {
                    for (int i = Math.max(0, x - 1); i <= Math.min(grid.nx() - 1, x + 1); i++) {
                        int neighbour = grid.index(i, j, k);
                        if (waiting[neighbour]) {
                            waiting[neighbour] = false;
                            queue[size++] = neighbour;
                        }
                    }
                }
            }
        }
        return size;
    }
}
