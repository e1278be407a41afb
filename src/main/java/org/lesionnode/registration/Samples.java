package org.lesionnode.registration;

import java.util.Arrays;
import java.util.Random;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;

/**
 * The points at which two images are compared, with the fixed image's bin at each. They are seeded, and lie off the
 * lattice, because interpolation would otherwise favour shifts by whole voxels.
 */
final class Samples {
    /** x, y and z of each point in turn, measured from the centre. */
    final float[] points;

    final byte[] bins;

    private Samples(float[] points, byte[] bins) {
        this.points = points;
        this.bins = bins;
    }

    static Samples draw(BinnedImage fixed, Mask region, Vec3 centre, int wanted) {
        Grid grid = region.grid();
        int[] voxels = region.voxels().toArray();
        Trilinear image = new Trilinear(fixed.image());
        Affine toImage = fixed.image().grid().toWorld().inverse();
        Random random = new Random(1);
        float[] points = new float[3 * wanted];
        byte[] bins = new byte[wanted];
        int count = 0;
        for (int draw = 0; draw < wanted; draw++) {
            int voxel = voxels[(int) ((draw + random.nextDouble()) * voxels.length / wanted)];
            Vec3 point = grid.toWorld()
                    .apply(
                            grid.x(voxel) + random.nextDouble() - 0.5,
                            grid.y(voxel) + random.nextDouble() - 0.5,
                            grid.z(voxel) + random.nextDouble() - 0.5);
            Vec3 at = toImage.apply(point);
            if (image.covers((float) at.x(), (float) at.y(), (float) at.z())) {
                for (int axis = 0; axis < 3; axis++) {
                    points[3 * count + axis] = (float) point.minus(centre).get(axis);
                }
                bins[count++] = (byte) Math.round(fixed.bin(image.at((float) at.x(), (float) at.y(), (float) at.z())));
            }
        }
        return new Samples(Arrays.copyOf(points, 3 * count), Arrays.copyOf(bins, count));
    }

    int count() {
        return bins.length;
    }
}
