package org.lesionnode.volume;

import java.util.Arrays;

/** The voxels that touch a voxel by a face, an edge or a corner. */
public final class Neighbours {
    private Neighbours() {}

    public static int[] of(Grid grid, int voxel) {
        int[] found = new int[26];
        int count = 0;
        for (int cell = 0; cell < 27; cell++) {
            int x = grid.x(voxel) + cell % 3 - 1;
            int y = grid.y(voxel) + cell / 3 % 3 - 1;
            int z = grid.z(voxel) + cell / 9 - 1;
            if (grid.contains(x, y, z) && grid.index(x, y, z) != voxel) {
                found[count++] = grid.index(x, y, z);
            }
        }
        return Arrays.copyOf(found, count);
    }
}
