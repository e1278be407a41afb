package org.lesionnode.volume;

/** Differences between neighbours, per voxel step. On a grid's faces they mean nothing. */
public final class Slopes {
    private Slopes() {}

    public static double first(Volume image, int voxel, int axis) {
        return (beside(image, voxel, axis, 1) - beside(image, voxel, axis, -1)) / 2;
    }

    public static double second(Volume image, int voxel, int axis) {
        return beside(image, voxel, axis, 1) + beside(image, voxel, axis, -1) - 2 * image.get(voxel);
    }

    private static double beside(Volume image, int voxel, int axis, int step) {
        int at = voxel + step * image.grid().stride(axis);
        return image.get(at < 0 || at >= image.values().length ? voxel : at);
    }
}
