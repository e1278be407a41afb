package org.lesionnode.report.canvas;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;

/** Marks on a sheet, the later over the earlier. The origin is at the top left. */
public final class Drawing {
    private final double width;
    private final double height;
    private final List<Mark> marks = new ArrayList<>();

    public Drawing(double width, double height) {
        this.width = width;
        this.height = height;
    }

    public static Shape circle(double x, double y, double radius) {
        return new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
    }

    public double width() {
        return width;
    }

    public double height() {
        return height;
    }

    public void fill(Shape shape, Color colour) {
        marks.add(new Mark.Fill(shape, colour));
    }

    public void box(double x, double y, double across, double down, Color colour) {
        fill(new Rectangle2D.Double(x, y, across, down), colour);
    }

    /** A background for marks that had to be made first to learn their size. */
    public void fillBehind(Shape shape, Color colour) {
        marks.add(0, new Mark.Fill(shape, colour));
    }

    public void line(Shape shape, Color colour, double thickness) {
        marks.add(new Mark.Line(shape, colour, thickness));
    }

    public void line(double x1, double y1, double x2, double y2, Color colour, double thickness) {
        line(new Line2D.Double(x1, y1, x2, y2), colour, thickness);
    }

    public void picture(BufferedImage image, Rectangle2D place) {
        marks.add(new Mark.Picture(image, place));
    }

    /** Returns where the text ends. */
    public double text(String text, double x, double baseline, Style style) {
        marks.add(new Mark.Text(Style.plain(text), x, baseline, style));
        return x + style.widthOf(text);
    }

    public void textEndingAt(String text, double x, double baseline, Style style) {
        text(text, x - style.widthOf(text), baseline, style);
    }

    public void textAround(String text, double x, double baseline, Style style) {
        text(text, x - style.widthOf(text) / 2, baseline, style);
    }

    /** With a black rim, to be read on any part of an image. */
    public void rimmedTextAround(String text, double x, double baseline, Style style) {
        line(style.outline(text, x - style.widthOf(text) / 2, baseline), Color.BLACK, style.size() / 5);
        textAround(text, x, baseline, style);
    }

    /** Returns where the last line ends below. */
    public double paragraph(String text, double x, double top, double across, Style style) {
        double y = top;
        for (String line : style.wrap(text, across)) {
            text(line, x, y + 0.92 * style.size(), style);
            y += style.leading();
        }
        return y;
    }

    List<Mark> marks() {
        return marks;
    }
}
