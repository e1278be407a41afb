package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.lesionnode.Internal;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Load;
import org.lesionnode.result.TrendPoint;
import org.lesionnode.result.Words;

/** A bar for each of the latest visits' lesion volume, over its date, its count, and what was new at it. */
public final class Trend {
    private static final int MOST_VISITS = 6;
    private static final Color EARLIER = new Color(0x9DB4CB);
    private static final Style SMALL = new Style(7, false, Palette.MUTED);
    private static final Style STRONG = new Style(7.5, true, Palette.INK);

    private Trend() {}

    @Deprecated
    public static void draw(Drawing drawing, Rectangle2D place, List<VisitTotals> history) {
        bars(drawing, place, TrendPoint.allOf(history));
    }

    @Internal
    public static void draw(Drawing drawing, Rectangle2D place, ChangeSummary change) {
        bars(drawing, place, change.trend());
    }

    private static void bars(Drawing drawing, Rectangle2D place, List<TrendPoint> trend) {
        List<TrendPoint> shown = trend.subList(Math.max(0, trend.size() - MOST_VISITS), trend.size());
        double largest = shown.stream().mapToDouble(TrendPoint::volumeMm3).reduce(1, Math::max);
        double floor = place.getMaxY() - 29;
        double slot = place.getWidth() / shown.size();
        double bar = Math.min(34, 0.6 * slot);
        for (int at = 0; at < shown.size(); at++) {
            TrendPoint visit = shown.get(at);
            double x = place.getX() + (at + 0.5) * slot;
            double top = floor - (floor - place.getY() - 28) * visit.volumeMm3() / largest;
            drawing.box(x - bar / 2, top, bar, floor - top, at == shown.size() - 1 ? Palette.NAVY : EARLIER);
            Load was = visit.revisedFrom();
            drawing.textAround(Words.ml(visit.volumeMm3()), x, top - (was == null ? 3 : 19), STRONG);
            if (was != null) {
                drawing.textAround("revised from", x, top - 11, SMALL);
                drawing.textAround(Words.ml(was.volumeMm3()) + " in " + was.lesionCount(), x, top - 3, SMALL);
            }
            drawing.textAround(visit.dateInWords(), x, floor + 9, SMALL.in(Palette.INK));
            drawing.textAround(Words.counted(visit.lesionCount(), "lesion"), x, floor + 18, SMALL);
            Integer newCount = visit.newCount();
            if (newCount != null) {
                drawing.textAround(newCount + " new", x, floor + 27, newCount > 0 ? STRONG : SMALL);
            }
        }
        drawing.line(place.getX(), floor, place.getMaxX(), floor, Palette.MUTED, 0.5);
    }
}
