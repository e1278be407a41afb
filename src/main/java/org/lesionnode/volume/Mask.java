package org.lesionnode.volume;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A set of a grid's voxels. Like a {@link Volume}, it shares its array. */
public final class Mask {
    private final Grid grid;
    private final boolean[] inside;

    public Mask(Grid grid, boolean[] inside) {
        if (inside.length != grid.voxelCount()) {
            throw new IllegalArgumentException(inside.length + " values for " + grid.voxelCount() + " voxels");
        }
        this.grid = grid;
        this.inside = inside;
    }

    /** Decides each voxel from its index, on several threads. */
    public static Mask of(Grid grid, IntPredicate isInside) {
        boolean[] inside = new boolean[grid.voxelCount()];
        Parallel.inBlocks(inside.length, (from, to) -> {
            for (int index = from; index < to; index++) {
                inside[index] = isInside.test(index);
            }
        });
        return new Mask(grid, inside);
    }

    public static Mask ofVoxels(Grid grid, IntStream indices) {
        boolean[] inside = new boolean[grid.voxelCount()];
        indices.forEach(index -> inside[index] = true);
        return new Mask(grid, inside);
    }

    public Grid grid() {
        return grid;
    }

    public boolean get(int index) {
        return inside[index];
    }

    public boolean get(int x, int y, int z) {
        return inside[grid.index(x, y, z)];
    }

    /** The indices of the voxels inside, ascending. */
    public IntStream voxels() {
        return IntStream.range(0, inside.length).filter(index -> inside[index]);
    }

    public int count() {
        int count = 0;
        for (boolean voxel : inside) {
            count += voxel ? 1 : 0;
        }
        return count;
    }

    public double volumeMm3() {
        return count() * grid.voxelVolumeMm3();
    }

    public Mask and(Mask other) {
        return of(grid, index -> inside[index] && other.inside[index]);
    }

    public Mask or(Mask other) {
        return of(grid, index -> inside[index] || other.inside[index]);
    }

    public Mask not() {
        return of(grid, index -> !inside[index]);
    }

    /** The same voxels, carried elsewhere in the world. */
    public Mask movedBy(Affine motion) {
        return new Mask(grid.movedBy(motion), inside);
    }

    /** One inside, zero outside. */
    public Volume toVolume() {
        return Volume.of(grid, index -> inside[index] ? 1 : 0);
    }
}
