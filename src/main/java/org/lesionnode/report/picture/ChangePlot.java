package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;

/**
 * The lesion change plot of Schmidt et al. (2019, section 4.4): a square for each lesion at its volumes then and now,
 * divided into what disappeared, stayed and appeared, and a column of the totals.
 */
public final class ChangePlot {
    private static final Style SMALL = new Style(7, false, Palette.MUTED);
    private static final List<Color> COLOURS = List.of(
            Palette.of(ChangeSegment.GONE), Palette.of(ChangeSegment.STABLE), Palette.of(ChangeSegment.ENLARGED));
    private static final List<String> PARTS = List.of("Disappeared", "At both visits", "Appeared");
    /** The axes are logarithmic above this volume and linear below, so that they have a zero. */
    private static final double KNEE_MM3 = 10;

    private static final double LARGEST_SIDE = 16;
    private static final double SMALLEST_SIDE = 3;
    private static final double INSET = 9;
    private static final double TOTALS_WIDTH = 74;

    private final Drawing drawing;
    private final ChangeSummary change;
    private final Rectangle2D frame;
    private final double largestMm3;

    private ChangePlot(Drawing drawing, Rectangle2D place, Result result) {
        this.drawing = drawing;
        this.change = result.compared().orElseThrow();
        frame = new Rectangle2D.Double(
                place.getX() + 20, place.getY() + 10, place.getWidth() - 20 - TOTALS_WIDTH, place.getHeight() - 30);
        largestMm3 = Math.max(
                100,
                result.lesions().stream()
                        .mapToDouble(ChangePlot::jointMm3)
                        .max()
                        .orElse(0));
    }

    @Deprecated
    public static byte[] png(Change change) {
        return png(Content.resultOf(change));
    }

    @Deprecated
    public static void draw(Drawing drawing, Rectangle2D place, Change change) {
        draw(drawing, place, Content.resultOf(change));
    }

    @Internal
    public static byte[] png(Result result) {
        Drawing drawing = new Drawing(320, 240);
        draw(drawing, new Rectangle2D.Double(6, 6, 308, 228), result);
        return Raster.png(Raster.of(drawing, 1280));
    }

    @Internal
    public static void draw(Drawing drawing, Rectangle2D place, Result result) {
        ChangePlot plot = new ChangePlot(drawing, place, result);
        plot.axes();
        result.byStatus().stream()
                .sorted(Comparator.comparing((ResultLesion lesion) -> lesion.status() != ChangeStatus.STABLE)
                        .thenComparingDouble(lesion -> -jointMm3(lesion)))
                .forEach(plot::square);
        plot.totals();
    }

    private void axes() {
        tick(0);
        for (int volume = 10; volume <= largestMm3; volume *= 10) {
            tick(volume);
        }
        drawing.line(frame, Palette.RULE, 0.7);
        drawing.line(xOf(0), yOf(0), xOf(largestMm3), yOf(largestMm3), Palette.MUTED, 0.5);
        drawing.text("ml now", frame.getX() - 20, frame.getY() - 3, SMALL);
        String then = change.prior().date() == null
                ? "at the prior"
                : "on " + change.prior().date();
        drawing.textAround("ml " + then, frame.getCenterX(), frame.getMaxY() + 18, SMALL);
    }

    private void tick(int volumeMm3) {
        String text = BigDecimal.valueOf(volumeMm3, 3).stripTrailingZeros().toPlainString();
        drawing.line(xOf(volumeMm3), frame.getY(), xOf(volumeMm3), frame.getMaxY(), Palette.RULE, 0.3);
        drawing.line(frame.getX(), yOf(volumeMm3), frame.getMaxX(), yOf(volumeMm3), Palette.RULE, 0.3);
        drawing.textAround(text, xOf(volumeMm3), frame.getMaxY() + 8.5, SMALL);
        drawing.textEndingAt(text, frame.getX() - 3, yOf(volumeMm3) + 2.3, SMALL);
    }

    private void square(ResultLesion lesion) {
        double side = Math.max(SMALLEST_SIDE, LARGEST_SIDE * Math.sqrt(jointMm3(lesion) / largestMm3));
        stack(
                new Rectangle2D.Double(
                        xOf(lesion.course().volumeThenMm3()) - side / 2,
                        yOf(lesion.volumeMm3()) - side / 2,
                        side,
                        side),
                lesion.course().disappearedMm3(),
                lesion.course().keptMm3(),
                lesion.course().appearedMm3());
    }

    private void totals() {
        double[] parts = {change.disappearedMm3(), change.keptMm3(), change.appearedMm3()};
        double x = frame.getMaxX() + 8;
        stack(new Rectangle2D.Double(x, frame.getY(), 11, frame.getHeight()), parts);
        drawing.text("All", x + 1.5, frame.getY() - 3, SMALL);
        for (int part = 0; part < parts.length; part++) {
            double y = frame.getMaxY() - 10 - part * (frame.getHeight() - 16) / 2;
            drawing.box(x + 16, y - 4.8, 5, 5, COLOURS.get(part));
            drawing.text(PARTS.get(part), x + 23, y, SMALL);
            drawing.text(Words.exactMl(parts[part]), x + 23, y + 9, new Style(7.5, true, Palette.INK));
        }
    }

    private void stack(Rectangle2D place, double... parts) {
        double whole = parts[0] + parts[1] + parts[2];
        double bottom = place.getMaxY();
        for (int part = 0; part < parts.length; part++) {
            if (parts[part] > 0) {
                double height = place.getHeight() * parts[part] / whole;
                bottom -= height;
                drawing.box(place.getX(), bottom, place.getWidth(), height, COLOURS.get(part));
            }
        }
        drawing.line(place, Palette.MUTED, 0.25);
    }

    private double xOf(double volumeMm3) {
        return frame.getX() + INSET + (frame.getWidth() - 2 * INSET) * share(volumeMm3);
    }

    private double yOf(double volumeMm3) {
        return frame.getMaxY() - INSET - (frame.getHeight() - 2 * INSET) * share(volumeMm3);
    }

    private double share(double volumeMm3) {
        return StrictMath.log1p(volumeMm3 / KNEE_MM3) / StrictMath.log1p(largestMm3 / KNEE_MM3);
    }

    private static double jointMm3(ResultLesion lesion) {
        return lesion.course().volumeThenMm3() + lesion.course().appearedMm3();
    }
}
