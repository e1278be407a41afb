package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;

import java.awt.Color;
import java.awt.geom.Path2D;
import java.util.List;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.Result;

/** The verdict, every warning whole, and the checks that passed. It stands above the numbers that it qualifies. */
final class Quality {
    private static final Color GREEN = new Color(0x1C7444);
    private static final Color AMBER = new Color(0xA85400);
    private static final double PADDING = 8;
    private static final double INDENT = 11;

    private Quality() {}

    static void draw(Sheet sheet, Result result) {
        Drawing drawing = sheet.drawing;
        boolean doubtful = result.hasWarnings();
        double top = sheet.y() + 6;
        double left = MARGIN + PADDING;
        double width = sheet.width() - 2 * PADDING;
        // Not green: good images do not make the result complete.
        drawing.text(
                doubtful ? ResultSentences.qualityVerdict(result) : "Image quality",
                left,
                top + 14,
                new Style(10, true, doubtful ? AMBER : Palette.NAVY));
        double y = top + 18;
        for (String warning : result.warnings()) {
            drawing.fill(Drawing.circle(left + 4, y + 5.2, 4), AMBER);
            drawing.textAround("!", left + 4, y + 7.8, new Style(7.5, true, Color.WHITE));
            y = drawing.paragraph(warning, left + INDENT, y, width - INDENT, Sheet.BODY) + 1;
        }
        List<QualityCheck> passed =
                result.checks().stream().filter(QualityCheck::passed).toList();
        for (int at = 0; at < passed.size(); at += 2) {
            double bottom = passed(drawing, passed.get(at), left, y, width / 2);
            y = at + 1 < passed.size()
                    ? Math.max(bottom, passed(drawing, passed.get(at + 1), left + width / 2, y, width / 2))
                    : bottom;
        }
        y += 5;
        drawing.fillBehind(
                Sheet.panel(MARGIN, top, sheet.width(), y - top), doubtful ? new Color(0xFFF3DC) : Sheet.PANEL);
        sheet.filledTo(y);
    }

    private static double passed(Drawing drawing, QualityCheck check, double x, double y, double width) {
        Path2D tick = new Path2D.Double();
        tick.moveTo(x + 1.2, y + 4.8);
        tick.lineTo(x + 3.2, y + 6.8);
        tick.lineTo(x + 6.8, y + 2.4);
        drawing.line(tick, GREEN, 1.1);
        Style name = new Style(Sheet.SMALL.size(), true, Sheet.BODY.colour());
        double end = drawing.text(check.name(), x + INDENT, y + 0.92 * name.size(), name);
        double start = Math.max(end + 4, x + INDENT + 53);
        return drawing.paragraph(check.verdict(), start, y, x + width - start - 4, Sheet.SMALL) + 1;
    }
}
