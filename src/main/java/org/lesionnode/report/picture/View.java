package org.lesionnode.report.picture;

import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/**
 * A rectangle of one slice, as a picture of so many pixels. It is never turned or mirrored.
 *
 * @param left in voxels from the slice's left edge, as are {@code top}, {@code across} and {@code down}
 */
public record View(Grid grid, int z, double left, double top, double across, double down, int columns, int rows) {
    /** The whole slice, in pixels that are as square as whole numbers allow. */
    public static View whole(Grid grid, int z, double pixelMm) {
        int columns = (int) Math.max(1, Math.round(grid.nx() * grid.spacingMm(0) / pixelMm));
        int rows = (int) Math.max(1, Math.round(grid.ny() * grid.spacingMm(1) / pixelMm));
        return new View(grid, z, 0, 0, grid.nx(), grid.ny(), columns, rows);
    }

    public static View around(Grid grid, int z, double x, double y, double pixelMm, int columns, int rows) {
        double across = columns * pixelMm / grid.spacingMm(0);
        double down = rows * pixelMm / grid.spacingMm(1);
        return new View(grid, z, x - across / 2, y - down / 2, across, down, columns, rows);
    }

    /** Centred on a part of the slice, of which it shows all and so many times more, but never less than this height. */
    public static View framing(Grid grid, int z, Rectangle2D part, double room, double leastMm, int columns, int rows) {
        double fitting =
                Math.max(part.getWidth() * grid.spacingMm(0) / columns, part.getHeight() * grid.spacingMm(1) / rows);
        return around(
                grid, z, part.getCenterX(), part.getCenterY(), Math.max(leastMm / rows, room * fitting), columns, rows);
    }

    /** The centre of a pixel, in voxels from the slice's edge. */
    public double xOf(int column) {
        return left + (column + 0.5) * across / columns;
    }

    public double yOf(int row) {
        return top + (row + 0.5) * down / rows;
    }

    double columnOf(double x) {
        return (x - left) * columns / across;
    }

    double rowOf(double y) {
        return (y - top) * rows / down;
    }

    /** Where the patient's body lies beyond the picture's right edge, or with a negative sign beyond its left. */
    public String sideways(int sign) {
        return letters(grid.toWorld().xAxis().unit().times(sign));
    }

    /** The same for the lower edge, or with a negative sign the upper. */
    public String downwards(int sign) {
        return letters(grid.toWorld().yAxis().unit().times(sign));
    }

    // A second letter only for a clear slant, of more than 25 degrees.
    private static String letters(Vec3 direction) {
        return IntStream.range(0, 3)
                .boxed()
                .filter(axis -> Math.abs(direction.get(axis)) > 0.42)
                .sorted(Comparator.comparingDouble(axis -> -Math.abs(direction.get(axis))))
                .map(axis -> (direction.get(axis) > 0 ? "RAH" : "LPF").substring(axis, axis + 1))
                .collect(Collectors.joining());
    }
}
