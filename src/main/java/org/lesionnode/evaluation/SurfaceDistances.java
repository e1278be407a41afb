package org.lesionnode.evaluation;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** How far each surface voxel of either mask lies from the other's surface: the mean, the 95th percentile, the most. */
public record SurfaceDistances(double averageMm, double hausdorff95Mm, double hausdorffMm) {
    static final SurfaceDistances UNDEFINED = new SurfaceDistances(Double.NaN, Double.NaN, Double.NaN);

    static SurfaceDistances between(Mask one, Mask other) {
        if (one.count() == 0 || other.count() == 0) {
            return UNDEFINED;
        }
        Grid box = Morphology.boundingBox(one.or(other), 1);
        Mask first = surface(one, box);
        Mask second = surface(other, box);
        double[] distances = DoubleStream.concat(from(first, second), from(second, first))
                .sorted()
                .toArray();
        double rank = 0.95 * (distances.length - 1);
        double below = distances[(int) rank];
        return new SurfaceDistances(
                Arrays.stream(distances).average().orElseThrow(),
                below + (distances[(int) rank + 1] - below) * (rank % 1),
                distances[distances.length - 1]);
    }

    private static DoubleStream from(Mask surface, Mask target) {
        Volume squared = DistanceMap.squaredMm(target);
        return surface.voxels().mapToDouble(index -> Math.sqrt(squared.get(index)));
    }

    // The voxels with a face to the outside. The box has an empty rim, so every marked voxel has six neighbours.
    private static Mask surface(Mask mask, Grid box) {
        Mask solid = Resampling.nearest(mask.toVolume(), box).above(0);
        return Mask.of(box, index -> {
            for (int axis = 0; axis < 3 && solid.get(index); axis++) {
                if (!solid.get(index - box.stride(axis)) || !solid.get(index + box.stride(axis))) {
                    return true;
                }
            }
            return false;
        });
    }
}
