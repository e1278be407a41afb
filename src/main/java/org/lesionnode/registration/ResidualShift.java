package org.lesionnode.registration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Slopes;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * What rigid registration leaves between two visits: the scanner's distortion, and atrophy. It is found as by Lucas and
 * Kanade, in windows too wide to squeeze a lesion away, and each image goes half of the way.
 */
public final class ResidualShift {
    private static final double FIELD_SPACING_MM = 4;
    private static final double WINDOW_SIGMA_MM = 8;
    private static final int ROUNDS = 3;
    /** Holds the shift still where the images are flat: a squared slope, per millimetre, of grey matter's level. */
    private static final double STIFFNESS = 2e-5;
    /** A difference this large, of grey matter's level, counts half: it may be a lesion's. */
    private static final double OUTLIER = 0.1;

    /** From the first image to the second, along the world's axes, in millimetres. */
    private final List<Volume> shifts;

    private ResidualShift(List<Volume> shifts) {
        this.shifts = shifts;
    }

    /** The images share an upright grid of about 2 mm, and a scale with grey matter near one. */
    public static ResidualShift between(Volume first, Volume second, Mask trusted) {
        Volume none = Volume.zeros(Resampling.shrink(first, FIELD_SPACING_MM).grid());
        ResidualShift shift = new ResidualShift(List.of(none, none, none));
        Mask near = Morphology.dilate(trusted, 1);
        for (int round = 0; round < ROUNDS; round++) {
            List<Volume> both = shift.meet(first, second, near);
            shift = shift.improved(both.get(0), both.get(1), trusted);
        }
        return shift;
    }

    /** Both images where they meet, each interpolated once, and only at the wanted voxels. All share one world. */
    public List<Volume> meet(Volume first, Volume second, Mask wanted) {
        return pull(List.of(first, second), new double[] {-0.5, 0.5}, wanted);
    }

    /** Images of the place where the two meet, read at voxels of the first image (side -1) or of the second (1). */
    public List<Volume> back(List<Volume> met, Mask wanted, int side) {
        return pull(met, met.stream().mapToDouble(image -> -0.5 * side).toArray(), wanted);
    }

    /** Of the shift's length within a mask. */
    @Internal
    public double percentileMm(Mask where, double percent) {
        Grid grid = shifts.get(0).grid();
        Volume length = Volume.of(
                grid,
                at -> new Vec3(
                                shifts.get(0).get(at),
                                shifts.get(1).get(at),
                                shifts.get(2).get(at))
                        .length());
        return Intensities.of(length, Resampling.mask(where, grid)::get).percentile(percent);
    }

    private List<Volume> pull(List<Volume> images, double[] shares, Mask wanted) {
        Grid grid = wanted.grid();
        Trilinear[] field = shifts.stream().map(Trilinear::new).toArray(Trilinear[]::new);
        Affine toField = shifts.get(0).grid().toWorld().inverse();
        Trilinear[] readers = images.stream().map(Trilinear::new).toArray(Trilinear[]::new);
        Affine[] toImages =
                images.stream().map(image -> image.grid().toWorld().inverse()).toArray(Affine[]::new);
        float[][] values = new float[images.size()][grid.voxelCount()];
        Parallel.forEach(grid.ny() * grid.nz(), row -> {
            for (int x = 0, at = row * grid.nx(); x < grid.nx(); x++, at++) {
                if (wanted.get(at)) {
                    Vec3 point = grid.toWorld().apply(x, row % grid.ny(), Math.floorDiv(row, grid.ny()));
                    Vec3 cell = toField.apply(point);
                    Vec3 shift = new Vec3(read(field[0], cell), read(field[1], cell), read(field[2], cell));
                    for (int image = 0; image < readers.length; image++) {
                        values[image][at] =
                                read(readers[image], toImages[image].apply(point.plus(shift.times(shares[image]))));
                    }
                }
            }
        });
        return Arrays.stream(values).map(pulled -> new Volume(grid, pulled)).toList();
    }

    private static float read(Trilinear image, Vec3 voxel) {
        return image.nearestInside((float) voxel.x(), (float) voxel.y(), (float) voxel.z());
    }

    private ResidualShift improved(Volume one, Volume other, Mask inside) {
        Grid grid = one.grid();
        Volume mean = Volume.of(grid, at -> (one.get(at) + other.get(at)) / 2);
        Volume excess = Volume.of(grid, at -> one.get(at) - other.get(at));
        Volume weight = Volume.of(
                grid, at -> inside.get(at) ? 1 / (1 + excess.get(at) * excess.get(at) / (OUTLIER * OUTLIER)) : 0);
        List<Volume> slopes = IntStream.range(0, 3)
                .mapToObj(axis ->
                        Volume.of(grid, at -> inside.get(at) ? Slopes.first(mean, at, axis) / grid.spacingMm(axis) : 0))
                .toList();
        return new ResidualShift(IntStream.range(0, 3)
                .mapToObj(axis -> {
                    Volume slope = slopes.get(axis);
                    Volume force = window(Volume.of(grid, at -> weight.get(at) * slope.get(at) * excess.get(at)));
                    Volume mass = window(Volume.of(grid, at -> weight.get(at) * slope.get(at) * slope.get(at)));
                    Volume before = shifts.get(axis);
                    Volume after =
                            Volume.of(before.grid(), at -> before.get(at) + force.get(at) / (mass.get(at) + STIFFNESS));
                    return Filters.gaussian(after, FIELD_SPACING_MM);
                })
                .toList());
    }

    private static Volume window(Volume values) {
        return Filters.gaussian(Resampling.shrink(values, FIELD_SPACING_MM), WINDOW_SIGMA_MM);
    }
}
