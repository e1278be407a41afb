package org.lesionnode.report.page;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.ThenAndNow;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;

/** Each changed lesion then, now and subtracted. Only the subtraction is outlined, so that the reader judges the scans. */
record ChangeRows(Sheet sheet, OutlinedResult outlined, Overlay overlay) {
    private static final int IN_A_ROW = 2;
    private static final int MOST_SHOWN = 100;
    private static final int MOST_POSSIBLE = 12;
    private static final double SIDE = 85;
    private static final double CAPTION = 20;
    private static final double ROW_HEIGHT = CAPTION + SIDE + 6;
    private static final double BETWEEN = 1.5;
    private static final double LEAST_MM = 50;
    private static final Style TAG = new Style(6.5, true, Color.WHITE);

    void draw() {
        Result result = outlined.result();
        List<Card> cards = Stream.concat(
                        Stream.concat(result.with(ChangeStatus.NEW).stream(), result.grown().stream())
                                .map(lesion -> Card.ofGain(lesion, outlined)),
                        result.with(ChangeStatus.RESOLVED).stream().map(lesion -> Card.ofResolved(lesion, outlined)))
                .toList();
        if (cards.isEmpty()) {
            sheet.require(Sheet.TITLE_HEIGHT);
            sheet.title("No new, enlarged or resolved lesions were found", "");
        }
        section("Changed lesions", "magenta outlines what appeared, and green what resolved", cards, MOST_SHOWN);
        section(
                "Possible changes",
                "too small or too faint to count",
                outlined.possibleChanges().stream().map(Card::ofPossible).toList(),
                MOST_POSSIBLE);
    }

    private void section(String title, String remark, List<Card> cards, int most) {
        int shown = Math.min(most, cards.size());
        for (int from = 0; from < shown; from += IN_A_ROW) {
            if (from == 0 || sheet.room() < ROW_HEIGHT) {
                sheet.require(Sheet.TITLE_HEIGHT + ROW_HEIGHT);
                sheet.title(title + (from == 0 ? "" : ", continued"), remark);
            }
            for (int at = from; at < Math.min(shown, from + IN_A_ROW); at++) {
                draw(cards.get(at), at == from ? Sheet.MARGIN : sheet.right() - 3 * SIDE - 2 * BETWEEN);
            }
            sheet.filledTo(sheet.y() + ROW_HEIGHT);
        }
        if (cards.size() > shown) {
            sheet.require(CAPTION);
            sheet.paragraph(cards.size() - shown + " more are not pictured here.", Sheet.STRONG);
        }
    }

    private void draw(Card card, double left) {
        double end = sheet.drawing.text(card.title(), left, sheet.y() + 8.5, new Style(8.5, true, card.titleColour()));
        Style small = new Style(7, false, Palette.MUTED);
        sheet.drawing.text(card.lines().get(0), end + 5, sheet.y() + 8.5, small);
        sheet.drawing.text(
                String.join("; ", card.lines().subList(1, card.lines().size())), left, sheet.y() + 17, small);
        View view = Thumbnail.framing(outlined.grid(), card.z(), card.centre(), 1.5, LEAST_MM, place(left, 0));
        ThenAndNow images =
                Optional.ofNullable(outlined.images()).map(ThenAndNow::new).orElse(null);
        if (images == null) {
            picture("Now", card.outlined(overlay.greys().of(view), view), view, place(left, 0));
            return;
        }
        Upright turn = Upright.of(outlined.grid());
        picture("Then", turn.turned(images.then(view)), view, place(left, 0));
        picture("Now", turn.turned(images.now(view)), view, place(left, 1));
        picture("Subtracted", card.outlined(images.subtracted(view), view), view, place(left, 2));
    }

    private Rectangle2D place(double left, int column) {
        return new Rectangle2D.Double(left + column * (SIDE + BETWEEN), sheet.y() + CAPTION, SIDE, SIDE);
    }

    private void picture(String tag, BufferedImage image, View view, Rectangle2D place) {
        Thumbnail.draw(sheet.drawing, place, image, view, overlay.numberOf(view.z()));
        double width = TAG.widthOf(tag) + 5;
        sheet.drawing.box(place.getMaxX() - width, place.getMaxY() - 8.5, width, 8.5, Color.BLACK);
        sheet.drawing.textEndingAt(tag, place.getMaxX() - 2.5, place.getMaxY() - 2.2, TAG);
    }
}
