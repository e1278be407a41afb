package org.lesionnode.report.picture;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.lesionnode.Internal;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/**
 * How a stored slice is turned and mirrored into radiological convention: the patient's left on the right, the front or
 * the top of the head up, and in a sagittal slice the face to the left.
 *
 * @param transposed whether the slice's rows run down the picture
 * @param across 1 or -1, for the direction in which the picture's rows then take the slice; {@code down} likewise
 */
@Internal
public record Upright(boolean transposed, int across, int down) {
    static final Upright AS_STORED = new Upright(false, 1, 1);

    private static final Vec3 LEFT = new Vec3(-1, 0, 0);
    private static final Vec3 BACK = new Vec3(0, -1, 0);
    private static final Vec3 DOWN = new Vec3(0, 0, -1);

    public static Upright of(Grid grid) {
        Vec3 x = grid.toWorld().xAxis().unit();
        Vec3 y = grid.toWorld().yAxis().unit();
        Vec3 rightwards = rightwards(grid.toWorld().zAxis());
        boolean transposed = Math.abs(y.dot(rightwards)) > Math.abs(x.dot(rightwards));
        return new Upright(
                transposed,
                (transposed ? y : x).dot(rightwards) < 0 ? -1 : 1,
                (transposed ? x : y).dot(downwards(grid.toWorld().zAxis())) < 0 ? -1 : 1);
    }

    /** For slices with this normal. */
    public static Vec3 rightwards(Vec3 normal) {
        return Math.abs(normal.x()) > Math.max(Math.abs(normal.y()), Math.abs(normal.z())) ? BACK : LEFT;
    }

    public static Vec3 downwards(Vec3 normal) {
        return Math.abs(normal.z()) >= Math.max(Math.abs(normal.x()), Math.abs(normal.y())) ? BACK : DOWN;
    }

    /** As {@link View#framing}, for a picture that has this size once it is turned. */
    public View framing(Grid grid, int z, Rectangle2D part, double room, double leastMm, int columns, int rows) {
        return transposed
                ? View.framing(grid, z, part, room, leastMm * columns / rows, rows, columns)
                : View.framing(grid, z, part, room, leastMm, columns, rows);
    }

    public BufferedImage turned(BufferedImage stored) {
        int columns = transposed ? stored.getHeight() : stored.getWidth();
        int rows = transposed ? stored.getWidth() : stored.getHeight();
        BufferedImage image = Raster.black(columns, rows);
        Graphics2D graphics = image.createGraphics();
        graphics.drawImage(stored, onto(image), null);
        graphics.dispose();
        return image;
    }

    /** From the stored picture's pixels to those of the turned one. */
    AffineTransform onto(BufferedImage turned) {
        double left = across < 0 ? turned.getWidth() : 0;
        double top = down < 0 ? turned.getHeight() : 0;
        return transposed
                ? new AffineTransform(0, down, across, 0, left, top)
                : new AffineTransform(across, 0, 0, down, left, top);
    }

    /** As {@link View#sideways}, of the turned picture. */
    public String sideways(View view, int sign) {
        return transposed ? view.downwards(sign * across) : view.sideways(sign * across);
    }

    public String top(View view) {
        return transposed ? view.sideways(-down) : view.downwards(-down);
    }
}
