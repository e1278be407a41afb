package org.lesionnode.report.page;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Grid;

/** A small picture of a slice on the page, which says which slice it is and how it lies. */
final class Thumbnail {
    /** 216 to the inch. */
    static final int PIXELS_PER_POINT = 3;

    private static final Style LETTER = new Style(6.5, true, Color.WHITE);

    private Thumbnail() {}

    private static int pixels(double points) {
        return (int) Math.round(points * PIXELS_PER_POINT);
    }

    static View framing(Grid grid, int z, Rectangle2D part, double room, double leastMm, Rectangle2D place) {
        return Upright.of(grid)
                .framing(grid, z, part, room, leastMm, pixels(place.getWidth()), pixels(place.getHeight()));
    }

    /** The image is the view's, turned {@link Upright}. */
    static void draw(Drawing drawing, Rectangle2D place, BufferedImage image, View view, int sliceNumber) {
        Upright turn = Upright.of(view.grid());
        drawing.picture(image, place);
        drawing.rimmedTextAround(turn.sideways(view, -1), place.getX() + 5, place.getCenterY() + 2, LETTER);
        drawing.rimmedTextAround(turn.sideways(view, 1), place.getMaxX() - 5, place.getCenterY() + 2, LETTER);
        drawing.rimmedTextAround(turn.top(view), place.getCenterX(), place.getY() + 7, LETTER);
        String slice = "Slice " + sliceNumber;
        drawing.box(place.getX(), place.getMaxY() - 8.5, LETTER.widthOf(slice) + 5, 8.5, Color.BLACK);
        drawing.text(slice, place.getX() + 2.5, place.getMaxY() - 2.2, LETTER);
    }
}
