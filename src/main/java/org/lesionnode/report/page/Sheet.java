package org.lesionnode.report.page;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Palette;

/** Pages of A4's proportions, filled from the top. Their unit is the point, unless they had to shrink. */
final class Sheet {
    static final double A4_WIDTH = 595.28;
    static final double MARGIN = 32;
    static final double GAP = 9;
    static final double FOOTER = 42;
    static final double TITLE_HEIGHT = GAP + 14;

    static final Style BODY = new Style(8.5, false, Palette.INK);
    static final Style STRONG = new Style(8.5, true, Palette.INK);
    static final Style SMALL = new Style(7.5, false, Palette.MUTED);
    static final Style TITLE = new Style(10, true, Palette.NAVY);
    static final Color PANEL = new Color(0xF1F4F7);
    /** The magenta of new lesions, dark enough for text on white. */
    static final Color NEW = new Color(0xB0128F);

    final List<Drawing> pages = new ArrayList<>();

    /** The last of them. */
    Drawing drawing;

    private double y;

    Sheet(double width) {
        drawing = new Drawing(width, width * 297 / 210);
        pages.add(drawing);
    }

    double room() {
        return drawing.height() - FOOTER - y;
    }

    /** Goes on to a new page if this one lacks the room. */
    void require(double height) {
        if (room() < height) {
            drawing = new Drawing(drawing.width(), drawing.height());
            pages.add(drawing);
            y = Heading.BAND;
        }
    }

    static Shape panel(double x, double y, double width, double height) {
        return new RoundRectangle2D.Double(x, y, width, height, 6, 6);
    }

    double width() {
        return drawing.width() - 2 * MARGIN;
    }

    double right() {
        return drawing.width() - MARGIN;
    }

    /** Where the free part begins. */
    double y() {
        return y;
    }

    void filledTo(double bottom) {
        y = bottom;
    }

    void title(String text, String remark) {
        y += GAP;
        titleAt(MARGIN, text, remark);
        y += TITLE_HEIGHT - GAP;
    }

    void titleAt(double x, String text, String remark) {
        drawing.text(remark, drawing.text(text, x, y + 9, TITLE) + 7, y + 9, SMALL);
    }

    void paragraph(String text, Style style) {
        y = drawing.paragraph(text, MARGIN, y + 2, width(), style);
    }
}
