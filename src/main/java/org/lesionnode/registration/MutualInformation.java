package org.lesionnode.registration;

import java.util.List;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;

/** Mutual information and its gradient after Mattes et al. (2003), with a quadratic B-spline as the Parzen window. */
final class MutualInformation {
    private static final int COLUMNS = BinnedImage.BINS + 2;
    private static final int CHUNK = 4096;

    private final Samples samples;
    private final BinnedImage moving;
    private final Trilinear image;
    private final Affine worldToVoxel;
    /** For each sample the moving image's bin, NaN outside it, and the three slopes of its value. */
    private final float[] seen;

    /**
     * @param gradient the slope of {@code nats} along each of the map's twelve numbers
     * @param overlap the share of the samples that fell inside the moving image
     */
    record Evaluation(double nats, Affine gradient, double overlap) {}

    MutualInformation(Samples samples, BinnedImage moving) {
        this.samples = samples;
        this.moving = moving;
        image = new Trilinear(moving.image());
        worldToVoxel = moving.image().grid().toWorld().inverse();
        seen = new float[4 * samples.count()];
    }

    /** Scores a map from the samples' coordinates to the moving image's world. */
    Evaluation score(Affine map) {
        Affine toVoxel = map.then(worldToVoxel);
        int chunks = (samples.count() + CHUNK - 1) / CHUNK;
        double[] joint = sum(Parallel.map(chunks, chunk -> histogram(chunk, toVoxel)), BinnedImage.BINS * COLUMNS);
        double[] rows = new double[BinnedImage.BINS];
        double[] columns = new double[COLUMNS];
        double total = 0;
        for (int cell = 0; cell < joint.length; cell++) {
            rows[cell / COLUMNS] += joint[cell];
            columns[cell % COLUMNS] += joint[cell];
            total += joint[cell];
        }
        float[] logRatio = new float[joint.length];
        double nats = 0;
        for (int cell = 0; cell < joint.length; cell++) {
            if (joint[cell] > 0) {
                double log = StrictMath.log(joint[cell] * total / (rows[cell / COLUMNS] * columns[cell % COLUMNS]));
                logRatio[cell] = (float) log;
                nats += joint[cell] / total * log;
            }
        }
        double[] slopes = sum(Parallel.map(chunks, chunk -> slopes(chunk, logRatio)), 12);
        double scale = moving.binsPerUnit() / Math.max(1, total);
        Affine gradient = new Affine(
                inWorld(slopes, 0, scale),
                inWorld(slopes, 3, scale),
                inWorld(slopes, 6, scale),
                inWorld(slopes, 9, scale));
        return new Evaluation(nats, gradient, total / Math.max(1, samples.count()));
    }

    private double[] histogram(int chunk, Affine toVoxel) {
        double[] joint = new double[BinnedImage.BINS * COLUMNS];
        float[] points = samples.points;
        for (int sample = chunk * CHUNK; sample < end(chunk); sample++) {
            Vec3 at = toVoxel.apply(points[3 * sample], points[3 * sample + 1], points[3 * sample + 2]);
            if (!image.covers((float) at.x(), (float) at.y(), (float) at.z())) {
                seen[4 * sample] = Float.NaN;
                continue;
            }
            image.withGradient((float) at.x(), (float) at.y(), (float) at.z(), seen, 4 * sample);
            float bin = moving.bin(seen[4 * sample]);
            seen[4 * sample] = bin;
            int nearest = (int) (bin + 0.5f);
            float offset = bin - nearest;
            int cell = samples.bins[sample] * COLUMNS + nearest;
            joint[cell] += 0.5f * (0.5f - offset) * (0.5f - offset);
            joint[cell + 1] += 0.75f - offset * offset;
            joint[cell + 2] += 0.5f * (0.5f + offset) * (0.5f + offset);
        }
        return joint;
    }

    private double[] slopes(int chunk, float[] logRatio) {
        double[] slopes = new double[12];
        for (int sample = chunk * CHUNK; sample < end(chunk); sample++) {
            float bin = seen[4 * sample];
            if (bin > 0 && bin < BinnedImage.BINS - 1) {
                int nearest = (int) (bin + 0.5f);
                float offset = bin - nearest;
                int cell = samples.bins[sample] * COLUMNS + nearest;
                float pull = (offset - 0.5f) * logRatio[cell]
                        - 2 * offset * logRatio[cell + 1]
                        + (offset + 0.5f) * logRatio[cell + 2];
                for (int axis = 0; axis < 3; axis++) {
                    float force = pull * seen[4 * sample + 1 + axis];
                    slopes[axis] += force * samples.points[3 * sample];
                    slopes[3 + axis] += force * samples.points[3 * sample + 1];
                    slopes[6 + axis] += force * samples.points[3 * sample + 2];
                    slopes[9 + axis] += force;
                }
            }
        }
        return slopes;
    }

    private Vec3 inWorld(double[] slopes, int first, double scale) {
        Vec3 perVoxel = new Vec3(slopes[first], slopes[first + 1], slopes[first + 2]).times(scale);
        return new Vec3(
                worldToVoxel.xAxis().dot(perVoxel),
                worldToVoxel.yAxis().dot(perVoxel),
                worldToVoxel.zAxis().dot(perVoxel));
    }

    private int end(int chunk) {
        return Math.min(samples.count(), (chunk + 1) * CHUNK);
    }

    private static double[] sum(List<double[]> parts, int length) {
        double[] sum = new double[length];
        for (double[] part : parts) {
            for (int index = 0; index < length; index++) {
                sum[index] += part[index];
            }
        }
        return sum;
    }
}
