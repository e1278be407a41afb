package org.lesionnode.report.course;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/** A NIfTI file may hold its axes in any order. This lays the same voxels out as a radiologist reads them. */
final class ReadingOrder {
    private static final List<Integer> AXES = List.of(0, 1, 2);
    private static final double THICK_OVER_THIN = 1.5;

    private static final Vec3 DOWN = new Vec3(0, 0, -1);

    private ReadingOrder() {}

    /** Axial, unless the slices are thick and lie otherwise. */
    static Grid of(Grid grid) {
        int thickest = best(AXES.stream(), grid::spacingMm);
        int thinnest = best(AXES.stream(), axis -> -grid.spacingMm(axis));
        int through = grid.spacingMm(thickest) > THICK_OVER_THIN * grid.spacingMm(thinnest)
                ? thickest
                : nearest(grid, AXES.stream(), DOWN);
        Vec3 normal = grid.toWorld().axis(through);
        Vec3 rightwards = Upright.rightwards(normal);
        Vec3 downwards = Upright.downwards(normal);
        int across = nearest(grid, AXES.stream().filter(axis -> axis != through), rightwards);
        int down = 3 - through - across;
        Vec3 x = step(grid, across, rightwards);
        Vec3 y = step(grid, down, downwards);
        Affine fromCentre = new Affine(x, y, normal, grid.centre());
        Vec3 corner = new Vec3(1 - grid.size(across), 1 - grid.size(down), 1 - grid.size(through)).times(0.5);
        return new Grid(
                grid.size(across),
                grid.size(down),
                grid.size(through),
                fromCentre.withOrigin(fromCentre.apply(corner)));
    }

    private static Vec3 step(Grid grid, int axis, Vec3 wanted) {
        Vec3 step = grid.toWorld().axis(axis);
        return step.dot(wanted) < 0 ? step.times(-1) : step;
    }

    private static int nearest(Grid grid, Stream<Integer> axes, Vec3 direction) {
        return best(axes, axis -> Math.abs(grid.toWorld().axis(axis).unit().dot(direction)));
    }

    private static int best(Stream<Integer> axes, IntToDoubleFunction merit) {
        return axes.max(Comparator.comparingDouble(merit::applyAsDouble)).orElseThrow();
    }
}
