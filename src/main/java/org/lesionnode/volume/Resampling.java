package org.lesionnode.volume;

/** Carries a volume onto another grid of the same world. What lies outside the source becomes zero. */
public final class Resampling {
    private Resampling() {}

    private interface Reader {
        float at(float x, float y, float z);
    }

    public static Volume linear(Volume source, Grid target) {
        return source.grid().equals(target) ? source : sample(source.grid(), new Trilinear(source)::at, target);
    }

    /** Linear, after averaging voxels that are at least twice as fine as the target's, which would alias. */
    public static Volume smooth(Volume source, Grid target) {
        return linear(shrink(source, target.coarsestSpacingMm() * 1.1), target);
    }

    public static Volume nearest(Volume source, Grid target) {
        Grid grid = source.grid();
        Reader reader = (x, y, z) -> {
            int i = Math.round(x);
            int j = Math.round(y);
            int k = Math.round(z);
            return grid.contains(i, j, k) ? source.get(i, j, k) : 0;
        };
        return sample(grid, reader, target);
    }

    public static Mask mask(Mask source, Grid target) {
        return source.grid().equals(target)
                ? source
                : linear(source.toVolume(), target).above(0.5);
    }

    /** The target's voxels that the source grid covers. */
    public static Mask coverage(Grid source, Grid target) {
        Reader covered = (x, y, z) -> source.contains(Math.round(x), Math.round(y), Math.round(z)) ? 1 : 0;
        return sample(source, covered, target).above(0);
    }

    /** Averages whole blocks of voxels, as large as fit in {@code spacingMm} along each axis. */
    public static Volume shrink(Volume source, double spacingMm) {
        Grid fine = source.grid();
        int fx = factor(fine, 0, spacingMm);
        int fy = factor(fine, 1, spacingMm);
        int fz = factor(fine, 2, spacingMm);
        if (fx * fy * fz == 1) {
            return source;
        }
        Affine toFine = Affine.scaling(fx, fy, fz).withOrigin(new Vec3(fx - 1, fy - 1, fz - 1).times(0.5));
        Grid coarse = new Grid(fine.nx() / fx, fine.ny() / fy, fine.nz() / fz, toFine.then(fine.toWorld()));
        float[] sums = new float[coarse.voxelCount()];
        float[] values = source.values();
        float share = 1f / (fx * fy * fz);
        Parallel.forEach(coarse.nz(), slab -> {
            for (int z = slab * fz; z < (slab + 1) * fz; z++) {
                for (int y = 0; y < coarse.ny() * fy; y++) {
                    int from = fine.index(0, y, z);
                    int row = coarse.index(0, y / fy, slab);
                    for (int to = row; to < row + coarse.nx(); to++) {
                        for (int step = 0; step < fx; step++) {
                            sums[to] += share * values[from++];
                        }
                    }
                }
            }
        });
        return new Volume(coarse, sums);
    }

    private static int factor(Grid grid, int axis, double spacingMm) {
        return Math.max(1, Math.min(grid.size(axis), (int) (spacingMm / grid.spacingMm(axis) + 1e-3)));
    }

    private static Volume sample(Grid source, Reader reader, Grid target) {
        Affine toSource = target.toWorld().then(source.toWorld().inverse());
        float stepX = (float) toSource.xAxis().x();
        float stepY = (float) toSource.xAxis().y();
        float stepZ = (float) toSource.xAxis().z();
        float[] values = new float[target.voxelCount()];
        Parallel.forEach(target.nz(), z -> {
            for (int y = 0; y < target.ny(); y++) {
                Vec3 start = toSource.apply(0, y, z);
                float startX = (float) start.x();
                float startY = (float) start.y();
                float startZ = (float) start.z();
                int row = target.index(0, y, z);
                for (int x = 0; x < target.nx(); x++) {
                    values[row + x] = reader.at(startX + x * stepX, startY + x * stepY, startZ + x * stepZ);
                }
            }
        });
        return new Volume(target, values);
    }
}
