package org.lesionnode.report.picture;

import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.lesionnode.report.canvas.Raster;

/** Finds room for a slice's labels. One that always stood above its lesion would hide a small lesion there. */
final class LabelPlaces {
    private static final int WHITE = 0xFFFFFF;

    private final Rectangle picture;
    private final int[] taken;

    /** The picture is black except for the outlines. It is drawn on. */
    LabelPlaces(BufferedImage outlines) {
        picture = new Rectangle(outlines.getWidth(), outlines.getHeight());
        taken = Raster.pixelsOf(outlines);
    }

    /** Above, below, right or left of the lesion: the first place that hides least of the outlines and earlier labels. */
    Rectangle2D take(Rectangle2D lesion, double width, double height) {
        double left = lesion.getCenterX() - width / 2;
        double top = lesion.getCenterY() - height / 2;
        Rectangle2D best = Stream.of(
                        new Rectangle2D.Double(left, lesion.getMinY() - height, width, height),
                        new Rectangle2D.Double(left, lesion.getMaxY(), width, height),
                        new Rectangle2D.Double(lesion.getMaxX(), top, width, height),
                        new Rectangle2D.Double(lesion.getMinX() - width, top, width, height))
                .min(Comparator.comparingInt(this::hiddenBy))
                .orElseThrow();
        Rectangle area = inkOf(best).intersection(picture);
        for (int row = area.y; !area.isEmpty() && row < area.y + area.height; row++) {
            int start = row * picture.width + area.x;
            Arrays.fill(taken, start, start + area.width, WHITE);
        }
        return best;
    }

    /** What is cut off at the picture's edge counts too. */
    private int hiddenBy(Rectangle2D label) {
        Rectangle area = inkOf(label);
        int pixels = 0;
        for (int row = area.y; row < area.y + area.height; row++) {
            for (int column = area.x; column < area.x + area.width; column++) {
                if (!picture.contains(column, row) || (taken[row * picture.width + column] & WHITE) != 0) {
                    pixels++;
                }
            }
        }
        return pixels;
    }

    // Without the margin, which may touch the label's own lesion.
    private static Rectangle inkOf(Rectangle2D label) {
        Rectangle area = label.getBounds();
        area.grow(-1, -1);
        return area;
    }
}
