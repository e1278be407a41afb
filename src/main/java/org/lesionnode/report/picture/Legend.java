package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.Result;

/** The key to {@link LesionMarks}. */
final class Legend {
    private record Key(String text, Color colour, boolean round) {}

    private Legend() {}

    /** Returns where it ends below. */
    static double draw(Drawing drawing, Result result, double margin, double top, Style style) {
        List<Key> keys = new ArrayList<>();
        for (Location location : Location.values()) {
            keys.add(new Key(location.title(), Palette.of(location), false));
        }
        if (result.compared().isPresent()) {
            keys.add(new Key("New since the prior", Palette.of(ChangeSegment.NEW), true));
            keys.add(new Key("Growth", LesionMarks.GROWTH, false));
        }
        if (ResultSentences.possible(result).isPresent()) {
            keys.add(new Key("Dashed: possible, not counted", LesionMarks.POSSIBLE, false));
        }
        double side = 0.65 * style.size();
        double x = margin;
        double baseline = top + style.size();
        for (Key key : keys) {
            if (x > margin && x + 1.5 * side + style.widthOf(key.text()) > drawing.width() - margin) {
                x = margin;
                baseline += style.leading();
            }
            drawing.line(
                    key.round()
                            ? Drawing.circle(x + side / 2, baseline - side / 2, 0.6 * side)
                            : new Rectangle2D.Double(x, baseline - side, side, side),
                    key.colour(),
                    style.size() / 7);
            x = drawing.text(key.text(), x + 1.5 * side, baseline, style) + 0.8 * style.size();
        }
        return baseline + 0.3 * style.size();
    }
}
