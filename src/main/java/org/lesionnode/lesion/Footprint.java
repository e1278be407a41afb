package org.lesionnode.lesion;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/** The voxels of a grid in MNI space on which a lesion lies. */
final class Footprint {

    private Footprint() {}

    /** One for each of the lesion's voxels, at its centre. */
    static int[] ofCentres(Blob blob, Affine flairToMni, Grid target) {
        return at(blob, List.of(Vec3.ZERO), flairToMni, target);
    }

    /** One for each millimetre of a thick slice's depth. */
    static int[] ofWholeVoxels(Blob blob, Affine flairToMni, Grid target) {
        Grid grid = blob.grid();
        int axis = IntStream.range(0, 3)
                .filter(some -> grid.spacingMm(some) == grid.coarsestSpacingMm())
                .findFirst()
                .orElseThrow();
        int reach = !grid.hasThinSlices() ? (int) Math.round((grid.spacingMm(axis) - 1) / 2) : 0;
        Vec3 millimetre = grid.toWorld().axis(axis).unit();
        return at(
                blob,
                IntStream.rangeClosed(-reach, reach).mapToObj(millimetre::times).toList(),
                flairToMni,
                target);
    }

    private static int[] at(Blob blob, List<Vec3> offsets, Affine flairToMni, Grid target) {
        Affine toTarget = flairToMni.then(target.toWorld().inverse());
        return blob.voxels()
                .flatMap(voxel -> offsets.stream().mapToInt(offset -> {
                    Vec3 at = toTarget.apply(blob.grid().position(voxel).plus(offset));
                    return target.index(
                            nearest(at.x(), target.nx()), nearest(at.y(), target.ny()), nearest(at.z(), target.nz()));
                }))
                .toArray();
    }

    private static int nearest(double coordinate, int size) {
        return (int) Math.max(0, Math.min(size - 1, Math.round(coordinate)));
    }
}
