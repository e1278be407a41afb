package org.lesionnode.report.page;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.View;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.ResultLesion;

/** Rows of close-ups of the largest lesions. */
record LesionRows(Sheet sheet, OutlinedResult outlined, Overlay overlay) {
    /** With a caption of four lines and the gap above. */
    static final double ROW_HEIGHT = 115;

    private static final int IN_A_ROW = 6;

    private static final double PICTURE_HEIGHT = 64;
    private static final double BETWEEN = 5;
    private static final double LEAST_HEIGHT_MM = 56;

    /** What showing so many lesions would take. */
    static double heightOf(int count) {
        return count == 0 ? 0 : Sheet.TITLE_HEIGHT + ROW_HEIGHT * Math.ceil((double) count / IN_A_ROW);
    }

    void largest(int rows) {
        List<ResultLesion> all = outlined.result().present();
        if (all.isEmpty()) {
            return;
        }
        int shown = Math.min(all.size(), rows * IN_A_ROW);
        sheet.title(
                shown < all.size() ? "Largest lesions" : "Lesions",
                "volume and long axis, on the FLAIR slice that shows most of each");
        for (int from = 0; from < shown; from += IN_A_ROW) {
            sheet.filledTo(sheet.y() + (from > 0 ? BETWEEN : 0));
            row(all.subList(from, Math.min(shown, from + IN_A_ROW)).stream()
                    .map(lesion -> Card.of(lesion, outlined))
                    .toList());
        }
    }

    private void row(List<Card> cards) {
        double top = sheet.y();
        double step = (sheet.width() + BETWEEN) / IN_A_ROW;
        for (int at = 0; at < cards.size(); at++) {
            Card card = cards.get(at);
            Rectangle2D place = new Rectangle2D.Double(Sheet.MARGIN + at * step, top, step - BETWEEN, PICTURE_HEIGHT);
            picture(card, place);
            Style title = new Style(8, true, card.titleColour());
            double y =
                    sheet.drawing.paragraph(card.title(), place.getX(), place.getMaxY() + 2, place.getWidth(), title);
            for (String line : card.lines()) {
                y = sheet.drawing.paragraph(line, place.getX(), y - 0.5, place.getWidth(), Sheet.SMALL);
            }
            sheet.filledTo(Math.max(sheet.y(), y));
        }
    }

    private void picture(Card card, Rectangle2D place) {
        View view = Thumbnail.framing(outlined.grid(), card.z(), card.centre(), 1.3, LEAST_HEIGHT_MM, place);
        BufferedImage image = card.outlined(overlay.greys().of(view), view);
        Thumbnail.draw(sheet.drawing, place, image, view, overlay.numberOf(card.z()));
    }
}
