package org.lesionnode.volume;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes small shapes to another grid with their volume intact. A threshold on an interpolated mask would lose those that
 * are thinner than the other grid's slices.
 */
public final class Carry {
    private static final double STEP_MM = 0.5;
    private static final double PREFERENCE = 10;

    private final Grid source;
    private final Grid target;
    private final Affine toTarget;
    private final List<Vec3> offsets = new ArrayList<>();

    /** @param motion from the source's world to the target's */
    public Carry(Grid source, Affine motion, Grid target) {
        this.source = source;
        this.target = target;
        toTarget = source.toWorld().then(motion).then(target.toWorld().inverse());
        for (double z : steps(2)) {
            for (double y : steps(1)) {
                for (double x : steps(0)) {
                    offsets.add(toTarget.applyToDirection(new Vec3(x, y, z)));
                }
            }
        }
    }

    private double[] steps(int axis) {
        int count = (int) Math.max(2, Math.round(source.spacingMm(axis) / STEP_MM));
        return IntStream.range(0, count)
                .mapToDouble(step -> (step + 0.5) / count - 0.5)
                .toArray();
    }

    /** Each component becomes the voxels that it covers best, as many as hold its volume. */
    public Mask of(Mask mask) {
        return carried(mask, voxel -> 1);
    }

    /** The same, on the voxels that are not taken. */
    public Mask beside(Mask taken, Mask mask) {
        return carried(mask, voxel -> taken.get(voxel) ? 0 : 1);
    }

    /** Adds to a mask of the target. Its own voxels are preferred, or two outlines of one shape would add up. */
    public Mask onto(Mask own, Mask mask) {
        return own.or(carried(mask, voxel -> own.get(voxel) ? PREFERENCE : 1));
    }

    private Mask carried(Mask mask, IntToDoubleFunction weight) {
        return Mask.ofVoxels(target, Components.of(mask).stream().flatMapToInt(component -> {
            Map<Integer, Double> covered = coverage(IntStream.of(component));
            double voxels =
                    covered.values().stream().mapToDouble(Double::doubleValue).sum();
            covered.replaceAll((voxel, share) -> share * weight.applyAsDouble(voxel));
            return covered.entrySet().stream()
                    .filter(entry -> entry.getValue() > 0)
                    .sorted(Map.Entry.<Integer, Double>comparingByValue(Comparator.reverseOrder())
                            .thenComparing(Map.Entry.comparingByKey()))
                    .limit(Math.max(1, Math.round(voxels)))
                    .mapToInt(Map.Entry::getKey);
        }));
    }

    /** The share of each of the target's voxels that these voxels of the source cover. */
    public Map<Integer, Double> coverage(IntStream voxels) {
        double share = source.voxelVolumeMm3() / target.voxelVolumeMm3() / offsets.size();
        Map<Integer, Double> covered = new HashMap<>();
        voxels.forEach(voxel -> {
            Vec3 centre = toTarget.apply(source.x(voxel), source.y(voxel), source.z(voxel));
            for (Vec3 offset : offsets) {
                int x = (int) Math.round(centre.x() + offset.x());
                int y = (int) Math.round(centre.y() + offset.y());
                int z = (int) Math.round(centre.z() + offset.z());
                if (target.contains(x, y, z)) {
                    covered.merge(target.index(x, y, z), share, Double::sum);
                }
            }
        });
        return covered;
    }
}
