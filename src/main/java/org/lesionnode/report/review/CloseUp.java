package org.lesionnode.report.review;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Function;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.picture.Greys;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Grid;

/**
 * A mark in four columns: the whole slice, then enlarged on the slice before, that slice and the one after. The rows are
 * now and, after a comparison, the prior and the subtraction.
 */
record CloseUp(Grid grid, Greys greys, List<Function<View, BufferedImage>> rows) {
    private static final int TILE = 192;
    private static final int COLUMNS = 4;
    private static final double LEAST_MM = 44;
    private static final Color OUTLINE = new Color(0xFFB000);

    BufferedImage of(VoxelSet voxels, SortedMap<Integer, Patch> focus) {
        int z = Patch.widest(focus);
        Rectangle part = Objects.requireNonNull(focus.get(z)).bounds();
        SortedMap<Integer, Patch> patches =
                Patch.bySlice(grid, voxels.voxels().filter(at -> Math.abs(grid.z(at) - z) <= 1));

        BufferedImage image = Raster.black(COLUMNS * TILE, rows.size() * TILE);
        Graphics2D graphics = image.createGraphics();
        Upright turn = Upright.of(grid);
        for (int column = 0; column < COLUMNS; column++) {
            int slice = column == 0 ? z : z + column - 2;
            if (slice < 0 || slice >= grid.nz()) {
                continue;
            }
            View view = column == 0
                    ? turn.framing(grid, z, greys.head(), 1, LEAST_MM, TILE, TILE)
                    : turn.framing(grid, slice, part, 1.4, LEAST_MM, TILE, TILE);
            for (int row = 0; row < rows.size(); row++) {
                BufferedImage tile = rows.get(row).apply(view);
                Patch patch = patches.get(slice);
                // The prior stays bare: an outline would make the eye see a lesion in it.
                if (patch != null && row != 1) {
                    patch.outline(tile, view, OUTLINE, 1);
                }
                graphics.drawImage(
                        turn.turned(tile).getSubimage(1, 1, TILE - 2, TILE - 2),
                        column * TILE + 1,
                        row * TILE + 1,
                        null);
            }
        }
        graphics.dispose();
        return image;
    }
}
