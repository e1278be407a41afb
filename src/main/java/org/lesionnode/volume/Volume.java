package org.lesionnode.volume;

import java.util.function.IntToDoubleFunction;

/** An image on a grid. It shares its array rather than copying it: whoever fills the array is done before others read. */
public final class Volume {
    private final Grid grid;
    private final float[] values;

    public Volume(Grid grid, float[] values) {
        if (values.length != grid.voxelCount()) {
            throw new IllegalArgumentException(values.length + " values for " + grid.voxelCount() + " voxels");
        }
        this.grid = grid;
        this.values = values;
    }

    public static Volume zeros(Grid grid) {
        return new Volume(grid, new float[grid.voxelCount()]);
    }

    /** Computes each voxel from its index, on several threads. */
    public static Volume of(Grid grid, IntToDoubleFunction valueAt) {
        float[] values = new float[grid.voxelCount()];
        Parallel.inBlocks(values.length, (from, to) -> {
            for (int index = from; index < to; index++) {
                values[index] = (float) valueAt.applyAsDouble(index);
            }
        });
        return new Volume(grid, values);
    }

    public Grid grid() {
        return grid;
    }

    public float[] values() {
        return values;
    }

    public float get(int index) {
        return values[index];
    }

    public float get(int x, int y, int z) {
        return values[grid.index(x, y, z)];
    }

    public Mask above(double threshold) {
        return Mask.of(grid, index -> values[index] > threshold);
    }

    /** Zero outside the mask. */
    public Volume within(Mask mask) {
        return of(grid, index -> mask.get(index) ? values[index] : 0);
    }

    /** The same voxels, carried elsewhere in the world. */
    public Volume movedBy(Affine motion) {
        return new Volume(grid.movedBy(motion), values);
    }
}
