package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Sentences;

/** A bar for each of the latest visits' lesion volume, over its date, its count, and what was new at it. */
public final class Trend {
    private static final int MOST_VISITS = 6;
    private static final Color EARLIER = new Color(0x9DB4CB);
    private static final Style SMALL = new Style(7, false, Palette.MUTED);
    private static final Style STRONG = new Style(7.5, true, Palette.INK);

    private Trend() {}

    public static void draw(Drawing drawing, Rectangle2D place, List<VisitTotals> history) {
        int first = Math.max(0, history.size() - MOST_VISITS);
        List<VisitTotals> shown = history.subList(first, history.size());
        // Worked back from today's totals, so that two bars differ by the change that was reported between them.
        double[] volumes = new double[shown.size()];
        int[] counts = new int[shown.size()];
        int last = shown.size() - 1;
        volumes[last] = shown.get(last).comparedVolumeMm3();
        counts[last] = shown.get(last).comparedCount();
        for (int at = last; at > 0; at--) {
            VisitTotals visit = shown.get(at);
            volumes[at - 1] = Math.max(0, volumes[at] - visit.appearedMm3() + visit.disappearedMm3());
            counts[at - 1] = Math.max(0, counts[at] - visit.newCount() + visit.resolvedCount());
        }
        double largest = Arrays.stream(volumes).reduce(1, Math::max);
        double floor = place.getMaxY() - 29;
        double slot = place.getWidth() / shown.size();
        double bar = Math.min(34, 0.6 * slot);
        for (int at = 0; at < shown.size(); at++) {
            VisitTotals visit = shown.get(at);
            double x = place.getX() + (at + 0.5) * slot;
            double height = (floor - place.getY() - 14) * volumes[at] / largest;
            drawing.box(x - bar / 2, floor - height, bar, height, at == shown.size() - 1 ? Palette.NAVY : EARLIER);
            drawing.textAround(Impression.inMillilitres(volumes[at]) + " ml", x, floor - height - 3, STRONG);
            drawing.textAround(Sentences.dateOf(visit), x, floor + 9, SMALL.in(Palette.INK));
            drawing.textAround(Sentences.counted(counts[at], "lesion"), x, floor + 18, SMALL);
            if (first + at > 0) {
                drawing.textAround(visit.newCount() + " new", x, floor + 27, visit.newCount() > 0 ? STRONG : SMALL);
            }
        }
        drawing.line(place.getX(), floor, place.getMaxX(), floor, Palette.MUTED, 0.5);
    }
}
