package org.lesionnode.volume;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Internal;

/** Where voxels lie. {@code toWorld} sends a voxel's indices to its centre; x varies fastest in memory. */
public record Grid(int nx, int ny, int nz, Affine toWorld) {
    /** The largest volume that is read: 512 x 512 x 512, above any brain FLAIR or T1. */
    public static final int MAX_VOXELS = 1 << 27;

    private static final double SAME_PLACE_MM = 0.01;

    public Grid {
        if (nx < 1 || ny < 1 || nz < 1 || (double) nx * ny * nz > MAX_VOXELS) {
            throw new UnusableInputException("An image of %d x %d x %d voxels is empty or above the limit of %d voxels"
                    .formatted(nx, ny, nz, MAX_VOXELS));
        }
        double voxelMm3 = Math.abs(toWorld.determinant());
        if (!(voxelMm3 > 1e-9) || !Double.isFinite(voxelMm3 + toWorld.origin().length())) {
            throw new UnusableInputException("The image's geometry is invalid: its voxels have no size or no place");
        }
    }

    /** Cubic voxels along the world's axes. */
    public static Grid upright(int nx, int ny, int nz, double spacingMm, Vec3 origin) {
        return new Grid(
                nx, ny, nz, Affine.scaling(spacingMm, spacingMm, spacingMm).withOrigin(origin));
    }

    public int voxelCount() {
        return nx * ny * nz;
    }

    public int size(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    /** How far apart in memory two neighbours along an axis are. */
    public int stride(int axis) {
        return axis == 0 ? 1 : axis == 1 ? nx : nx * ny;
    }

    public int index(int x, int y, int z) {
        return x + nx * (y + ny * z);
    }

    public int x(int index) {
        return index % nx;
    }

    public int y(int index) {
        return index / nx % ny;
    }

    public int z(int index) {
        return index / (nx * ny);
    }

    public boolean contains(int x, int y, int z) {
        return x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz;
    }

    public Vec3 position(int index) {
        return toWorld.apply(x(index), y(index), z(index));
    }

    public Vec3 centre() {
        return toWorld.apply((nx - 1) / 2.0, (ny - 1) / 2.0, (nz - 1) / 2.0);
    }

    public double spacingMm(int axis) {
        return toWorld.axis(axis).length();
    }

    public double coarsestSpacingMm() {
        return Math.max(spacingMm(0), Math.max(spacingMm(1), spacingMm(2)));
    }

    /** A file need not say which axis the slices lie along. It is the much coarser one, or else the one unlike the others. */
    @Internal
    public double sliceSpacingMm() {
        double[] sorted =
                IntStream.range(0, 3).mapToDouble(this::spacingMm).sorted().toArray();
        double above = sorted[2] / sorted[1];
        return above > 1.2 || above >= sorted[1] / sorted[0] ? sorted[2] : sorted[0];
    }

    public double voxelVolumeMm3() {
        return Math.abs(toWorld.determinant());
    }

    /** The centres of the eight corner voxels. */
    public List<Vec3> corners() {
        return IntStream.range(0, 8)
                .mapToObj(bits ->
                        toWorld.apply((bits & 1) * (nx - 1), (bits >> 1 & 1) * (ny - 1), (bits >> 2) * (nz - 1)))
                .toList();
    }

    /** The same voxels, carried elsewhere in the world. */
    public Grid movedBy(Affine motion) {
        return new Grid(nx, ny, nz, toWorld.then(motion));
    }

    /** A box of this grid's lattice, which may reach beyond the grid. */
    public Grid box(int x, int y, int z, int width, int height, int depth) {
        return new Grid(width, height, depth, toWorld.withOrigin(toWorld.apply(x, y, z)));
    }

    /** Whether both have the same voxels in the same order, but for the rounding that files cause. */
    public boolean coincidesWith(Grid other) {
        List<Vec3> mine = corners();
        List<Vec3> theirs = other.corners();
        return nx == other.nx
                && ny == other.ny
                && nz == other.nz
                && IntStream.range(0, 8).allMatch(at -> mine.get(at).distanceTo(theirs.get(at)) < SAME_PLACE_MM);
    }

    /** At most 2 mm apart, as those of a 3D sequence are. */
    @Internal
    public boolean hasThinSlices() {
        return coarsestSpacingMm() <= 2;
    }
}
