package org.lesionnode.registration;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** A smooth map from the fixed image's world to the moving image's: a shift at each point, then an affine map. */
public final class Deformation {
    /** The shift along the world's x, y and z, in millimetres. */
    private final List<Volume> shifts;

    private final Affine fixedToMoving;

    private interface Visitor {
        void visit(int index, float x, float y, float z);
    }

    private Deformation(List<Volume> shifts, Affine fixedToMoving) {
        this.shifts = shifts;
        this.fixedToMoving = fixedToMoving;
    }

    public static Deformation affine(Grid grid, Affine fixedToMoving) {
        Volume none = Volume.zeros(grid);
        return new Deformation(List.of(none, none, none), fixedToMoving);
    }

    Grid grid() {
        return shifts.get(0).grid();
    }

    /** The same map, held on another grid. */
    public Deformation on(Grid grid) {
        return new Deformation(
                shifts.stream().map(shift -> Resampling.linear(shift, grid)).toList(), fixedToMoving);
    }

    /** Where a voxel of this grid lies in the moving image's world. */
    public Vec3 destination(int index) {
        Vec3 shift = new Vec3(
                shifts.get(0).get(index),
                shifts.get(1).get(index),
                shifts.get(2).get(index));
        return fixedToMoving.apply(grid().position(index).plus(shift));
    }

    /** The moving image as it lies on this grid. */
    public Volume pull(Volume moving) {
        Trilinear image = new Trilinear(moving);
        float[] values = new float[grid().voxelCount()];
        visit(shifts, toVoxels(moving.grid()), (index, x, y, z) -> values[index] = image.at(x, y, z));
        return new Volume(grid(), values);
    }

    /** Like {@link #pull}, without mixing values. */
    public Volume pullLabels(Volume labels) {
        Grid source = labels.grid();
        float[] values = new float[grid().voxelCount()];
        visit(shifts, toVoxels(source), (index, x, y, z) -> {
            int i = Math.round(x);
            int j = Math.round(y);
            int k = Math.round(z);
            values[index] = source.contains(i, j, k) ? labels.get(i, j, k) : 0;
        });
        return new Volume(grid(), values);
    }

    /** Takes a small step before this map. Composing steps, unlike adding them, keeps the map from folding. */
    Deformation after(List<Volume> step, double smoothingMm) {
        Trilinear[] before = shifts.stream().map(Trilinear::new).toArray(Trilinear[]::new);
        float[][] composed = step.stream().map(part -> part.values().clone()).toArray(float[][]::new);
        visit(step, grid().toWorld().inverse(), (index, x, y, z) -> {
            for (int axis = 0; axis < 3; axis++) {
                composed[axis][index] += before[axis].nearestInside(x, y, z);
            }
        });
        List<Volume> smoothed = IntStream.range(0, 3)
                .mapToObj(axis -> Filters.gaussian(new Volume(grid(), composed[axis]), smoothingMm))
                .toList();
        return new Deformation(smoothed, fixedToMoving);
    }

    private Affine toVoxels(Grid moving) {
        return fixedToMoving.then(moving.toWorld().inverse());
    }

    private static void visit(List<Volume> shifts, Affine worldToVoxels, Visitor visitor) {
        Grid grid = shifts.get(0).grid();
        float[] shiftX = shifts.get(0).values();
        float[] shiftY = shifts.get(1).values();
        float[] shiftZ = shifts.get(2).values();
        Parallel.forEach(grid.nz(), z -> {
            int index = grid.index(0, 0, z);
            for (int y = 0; y < grid.ny(); y++) {
                for (int x = 0; x < grid.nx(); x++, index++) {
                    Vec3 from = grid.toWorld().apply(x, y, z);
                    Vec3 to = worldToVoxels.apply(
                            from.x() + shiftX[index], from.y() + shiftY[index], from.z() + shiftZ[index]);
                    visitor.visit(index, (float) to.x(), (float) to.y(), (float) to.z());
                }
            }
        });
    }
}
