package org.lesionnode.report.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.Palette;

/** The few numbers to be read at a glance. With a prior they are the comparison's, so that then and now differ by the change. */
final class KeyFigures {
    private static final double HEIGHT = 39;
    private static final double BETWEEN = 5;

    private record Tile(String number, String unit, String caption, Color colour) {}

    private KeyFigures() {}

    static void draw(Sheet sheet, Content content) {
        Findings findings = content.findings();
        Change compared = content.change().orElse(null);
        int count = compared == null ? findings.lesions().size() : compared.countNow();
        String volume = Impression.inMillilitres(compared == null ? findings.volumeMm3() : compared.volumeNowMm3());
        String countThen = compared == null ? "" : "; then " + compared.countThen();
        String volumeTitle = compared == null
                ? "Lesion volume"
                : "Then " + Impression.inMillilitres(compared.volumeThenMm3()) + " ml";
        int uncertain = findings.uncertainMcDonaldAreas().size();
        String areas = uncertain == 0 ? "McDonald areas" : "McDonald, " + uncertain + " uncertain";
        List<Tile> tiles = new ArrayList<>(List.of(
                new Tile(String.valueOf(count), "", (count == 1 ? "Lesion" : "Lesions") + countThen, Palette.NAVY),
                new Tile(volume, "ml", volumeTitle, Palette.NAVY),
                new Tile(String.valueOf(findings.mcDonaldAreas().size()), "of 3", areas, Palette.NAVY)));
        content.change().ifPresent(change -> tiles.addAll(tilesOf(change)));

        sheet.filledTo(sheet.y() + Sheet.GAP);
        sheet.titleAt(Sheet.MARGIN, "This visit", "");
        content.change()
                .ifPresent(change -> sheet.titleAt(
                        Sheet.MARGIN + (sheet.width() + BETWEEN) / 2,
                        "Since " + Sentences.dateOf(change.prior()),
                        "changes under " + Math.round(Change.SMALLEST_MM3) + " mm³ do not count"));
        double top = sheet.y() + 14;
        double step = (sheet.width() + BETWEEN) / tiles.size();
        for (int at = 0; at < tiles.size(); at++) {
            Tile tile = tiles.get(at);
            double x = Sheet.MARGIN + at * step;
            sheet.drawing.fill(Sheet.panel(x, top, step - BETWEEN, HEIGHT), Sheet.PANEL);
            double end = sheet.drawing.text(tile.number(), x + 8, top + 21, new Style(20, true, tile.colour()));
            sheet.drawing.text(tile.unit(), end + 3, top + 21, new Style(10, false, Palette.MUTED));
            sheet.drawing.text(tile.caption(), x + 8, top + 32.5, Sheet.SMALL.in(Palette.INK));
        }
        sheet.filledTo(top + HEIGHT);
    }

    private static List<Tile> tilesOf(Change change) {
        return List.of(
                tile(change, ChangeStatus.NEW, Sheet.NEW),
                tile(change, ChangeStatus.ENLARGED, new Color(0xC01818)),
                tile(change, ChangeStatus.RESOLVED, Palette.NAVY));
    }

    private static Tile tile(Change change, ChangeStatus status, Color whenAny) {
        int count = change.with(status).size();
        return new Tile(String.valueOf(count), "", status.title(), count > 0 ? whenAny : Palette.NAVY);
    }
}
