package org.lesionnode.volume;

/** Reads a volume between its voxels. The outermost voxels reach half a step outwards, as far as their slices do. */
public final class Trilinear {
    private final float[] values;
    private final int nx;
    private final int ny;
    private final int nz;

    public Trilinear(Volume volume) {
        values = volume.values();
        nx = volume.grid().nx();
        ny = volume.grid().ny();
        nz = volume.grid().nz();
    }

    /** All coordinates here are voxel indices. */
    public boolean covers(float x, float y, float z) {
        return x >= -0.5f && y >= -0.5f && z >= -0.5f && x <= nx - 0.5f && y <= ny - 0.5f && z <= nz - 0.5f;
    }

    /** Zero outside the volume. */
    public float at(float x, float y, float z) {
        return covers(x, y, z) ? nearestInside(x, y, z) : 0;
    }

    /** The border's value outside the volume. */
    public float nearestInside(float x, float y, float z) {
        int i = cell(x, nx);
        int j = cell(y, ny);
        int k = cell(z, nz);
        float u = fraction(x - i);
        float v = fraction(y - j);
        int near = i + nx * (j + ny * k);
        int far = nz > 1 ? near + nx * ny : near;
        return mix(inPlane(near, u, v), inPlane(far, u, v), fraction(z - k));
    }

    /** Writes the value and its three slopes per voxel step to {@code out}, from {@code at} on. */
    public void withGradient(float x, float y, float z, float[] out, int at) {
        int i = cell(x, nx);
        int j = cell(y, ny);
        int k = cell(z, nz);
        float u = fraction(x - i);
        float v = fraction(y - j);
        float w = fraction(z - k);
        int near = i + nx * (j + ny * k);
        int far = nz > 1 ? near + nx * ny : near;
        float lower = inPlane(near, u, v);
        float upper = inPlane(far, u, v);
        out[at] = mix(lower, upper, w);
        out[at + 1] = mix(inPlane(near, 1, v) - inPlane(near, 0, v), inPlane(far, 1, v) - inPlane(far, 0, v), w);
        out[at + 2] = mix(inPlane(near, u, 1) - inPlane(near, u, 0), inPlane(far, u, 1) - inPlane(far, u, 0), w);
        out[at + 3] = z < 0 || z > nz - 1 ? 0 : upper - lower;
    }

    private float inPlane(int corner, float u, float v) {
        int right = nx > 1 ? 1 : 0;
        int next = ny > 1 ? corner + nx : corner;
        return mix(mix(values[corner], values[corner + right], u), mix(values[next], values[next + right], u), v);
    }

    private static int cell(float coordinate, int size) {
        return Math.max(0, Math.min(size - 2, (int) coordinate));
    }

    private static float fraction(float offset) {
        return offset < 0 ? 0 : offset > 1 ? 1 : offset;
    }

    private static float mix(float from, float to, float share) {
        return from + (to - from) * share;
    }
}
