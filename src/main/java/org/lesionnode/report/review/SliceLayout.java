package org.lesionnode.report.review;

import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/**
 * How the review page shows the FLAIR's grid. Its JSON is a stored format.
 *
 * @param spacingMm along the rows, down the columns and between the slices
 * @param head the left, top, width and height of the part that the head takes, in voxels
 */
public record SliceLayout(
        int columns,
        int rows,
        List<Integer> sliceNumbers,
        List<Double> spacingMm,
        double voxelMm3,
        Upright upright,
        List<Double> head) {
    static SliceLayout of(Grid grid, Overlay overlay) {
        Rectangle2D head = overlay.greys().head();
        return new SliceLayout(
                grid.nx(),
                grid.ny(),
                IntStream.range(0, grid.nz()).mapToObj(overlay::numberOf).toList(),
                IntStream.range(0, 3).mapToObj(grid::spacingMm).toList(),
                grid.voxelVolumeMm3(),
                Upright.of(grid),
                List.of(head.getX(), head.getY(), head.getWidth(), head.getHeight()));
    }

    /** It has the FLAIR's voxel indices, but not its place in the world. */
    Grid lattice() {
        return Grid.upright(columns, rows, sliceNumbers.size(), 1, Vec3.ZERO);
    }
}
