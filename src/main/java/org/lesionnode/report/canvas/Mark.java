package org.lesionnode.report.canvas;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/** One thing in a drawing. */
sealed interface Mark {
    record Fill(Shape shape, Color colour) implements Mark {}

    record Line(Shape shape, Color colour, double width) implements Mark {}

    record Text(String text, double x, double baseline, Style style) implements Mark {}

    record Picture(BufferedImage image, Rectangle2D place) implements Mark {}
}
