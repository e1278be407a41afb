package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.volume.Grid;

/** Some voxels of one slice. */
public final class Patch {
    private final Rectangle bounds = new Rectangle(0, 0, -1, -1);
    private final BitSet inside = new BitSet();

    private Patch(Grid grid, int[] voxels) {
        Arrays.stream(voxels).forEach(at -> bounds.add(new Rectangle(grid.x(at), grid.y(at), 1, 1)));
        Arrays.stream(voxels).forEach(at -> inside.set(bit(grid.x(at), grid.y(at))));
    }

    public static SortedMap<Integer, Patch> bySlice(Grid grid, IntStream voxels) {
        SortedMap<Integer, Patch> patches = new TreeMap<>();
        voxels.boxed()
                .collect(Collectors.groupingBy(grid::z))
                .forEach((z, some) -> patches.put(
                        z, new Patch(grid, some.stream().mapToInt(at -> at).toArray())));
        return patches;
    }

    /** The slice of the largest patch. */
    public static int widest(Map<Integer, Patch> patches) {
        return patches.entrySet().stream()
                .max(Map.Entry.comparingByValue((one, other) -> Integer.compare(one.size(), other.size())))
                .orElseThrow()
                .getKey();
    }

    public int size() {
        return inside.cardinality();
    }

    /** In voxels from the slice's edges. */
    public Rectangle bounds() {
        return new Rectangle(bounds);
    }

    Rectangle2D boundsIn(View view) {
        Rectangle2D place = new Rectangle2D.Double();
        place.setFrameFromDiagonal(
                view.columnOf(bounds.getMinX()),
                view.rowOf(bounds.getMinY()),
                view.columnOf(bounds.getMaxX()),
                view.rowOf(bounds.getMaxY()));
        return place;
    }

    /** Colours the pixels around it and none inside, so that the reader sees all of the lesion itself. */
    public void outline(BufferedImage image, View view, Color colour, int thickness) {
        outline(image, view, colour, thickness, false);
    }

    @Internal
    public void outline(BufferedImage image, View view, Color colour, int thickness, boolean dashed) {
        int dash = 2 * thickness;
        Rectangle area = boundsIn(view).getBounds();
        area.grow(thickness, thickness);
        area = area.intersection(new Rectangle(view.columns(), view.rows()));
        int[] pixels = Raster.pixelsOf(image);
        for (int row = area.y; row < area.y + area.height; row++) {
            for (int column = area.x; column < area.x + area.width; column++) {
                boolean gap = dashed && (column / dash + row / dash) % 2 == 1;
                if (!gap && !covers(view, column, row) && isNear(view, column, row, thickness)) {
                    pixels[row * image.getWidth() + column] = colour.getRGB();
                }
            }
        }
    }

    private boolean isNear(View view, int column, int row, int reach) {
        for (int down = -reach; down <= reach; down++) {
            for (int across = -reach; across <= reach; across++) {
                if (covers(view, column + across, row + down)) {
                    return true;
                }
            }
        }
        return false;
    }

    // In a picture that is coarser than the slice, a pixel's centre could miss a small lesion altogether.
    private boolean covers(View view, int column, int row) {
        int x = (int) Math.floor(view.xOf(column));
        int y = (int) Math.floor(view.yOf(row));
        if (bounds.contains(x, y) && inside.get(bit(x, y))) {
            return true;
        }
        int first = inside.nextSetBit(0);
        return view.columns() < view.across()
                && column == (int) view.columnOf(bounds.x + first + 0.5)
                && row == (int) view.rowOf(bounds.y + 0.5);
    }

    private int bit(int x, int y) {
        return (y - bounds.y) * bounds.width + x - bounds.x;
    }
}
