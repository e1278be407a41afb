package org.lesionnode.report.canvas;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Drawings as pixels. */
public final class Raster {
    private Raster() {}

    /** On white, this many pixels wide. */
    public static BufferedImage of(Drawing drawing, int columns) {
        double scale = columns / drawing.width();
        BufferedImage image = black(columns, (int) Math.round(drawing.height() * scale));
        Arrays.fill(pixelsOf(image), Color.WHITE.getRGB());
        paint(drawing, image);
        return image;
    }

    public static BufferedImage black(int columns, int rows) {
        return new BufferedImage(columns, rows, BufferedImage.TYPE_INT_RGB);
    }

    /** The image's own array, row by row. Only the three low bytes of each value count. */
    public static int[] pixelsOf(BufferedImage image) {
        return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    }

    /** Paints over the image, scaled to its width. */
    public static void paint(Drawing drawing, BufferedImage image) {
        Graphics2D graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
        double scale = image.getWidth() / drawing.width();
        graphics.scale(scale, scale);
        drawing.marks().forEach(mark -> paint(mark, graphics));
        graphics.dispose();
    }

    public static byte[] png(BufferedImage image) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        // ImageIO's own choice of stream is a temporary file.
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return bytes.toByteArray();
    }

    private static void paint(Mark mark, Graphics2D graphics) {
        if (mark instanceof Mark.Fill fill) {
            graphics.setColor(fill.colour());
            graphics.fill(fill.shape());
        } else if (mark instanceof Mark.Line line) {
            graphics.setColor(line.colour());
            graphics.setStroke(new BasicStroke((float) line.width(), BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            graphics.draw(line.shape());
        } else if (mark instanceof Mark.Text text) {
            graphics.setColor(text.style().colour());
            graphics.fill(text.style().outline(text.text(), text.x(), text.baseline()));
        } else if (mark instanceof Mark.Picture picture) {
            Rectangle2D place = picture.place();
            AffineTransform placing = AffineTransform.getTranslateInstance(place.getX(), place.getY());
            placing.scale(
                    place.getWidth() / picture.image().getWidth(),
                    place.getHeight() / picture.image().getHeight());
            graphics.drawImage(picture.image(), placing, null);
        }
    }
}
