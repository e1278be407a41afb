package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/** Tells a tumour or a tumefactive lesion from confluent MS, which can be larger but is never as thick. */
final class Mass {
    private static final double SMALLEST_MM3 = 10_000;
    /** In the reference data, no MS lesion holds a ball with a radius above 7 mm. */
    private static final double RADIUS_MM = 10;
    /** Allows for a centre that is not marked. */
    private static final double FILLED_SHARE = 0.9;

    private static final int CENTRES = 2000;
    private static final List<Vec3> BALL = IntStream.range(0, 7 * 7 * 7)
            .mapToObj(at -> new Vec3(at % 7 - 3, at / 7 % 7 - 3, Math.floorDiv(at, 49) - 3).times(RADIUS_MM / 3.2))
            .filter(offset -> offset.length() <= RADIUS_MM)
            .toList();

    private Mass() {}

    static boolean is(Grid grid, int[] ascendingVoxels) {
        if (ascendingVoxels.length * grid.voxelVolumeMm3() < SMALLEST_MM3) {
            return false;
        }
        Affine toVoxels = grid.toWorld().inverse();
        Predicate<Vec3> inside = point -> {
            Vec3 at = toVoxels.apply(point);
            int x = (int) Math.round(at.x());
            int y = (int) Math.round(at.y());
            int z = (int) Math.round(at.z());
            return grid.contains(x, y, z) && Arrays.binarySearch(ascendingVoxels, grid.index(x, y, z)) >= 0;
        };
        return IntStream.iterate(0, at -> at < ascendingVoxels.length, at -> at + ascendingVoxels.length / CENTRES + 1)
                .mapToObj(at -> grid.position(ascendingVoxels[at]))
                .anyMatch(
                        centre -> BALL.stream().map(centre::plus).filter(inside).count() >= FILLED_SHARE * BALL.size());
    }
}
