package org.lesionnode.report.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.LocationLoad;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;

/** The few numbers to be read at a glance. */
final class KeyFigures {
    private static final double HEIGHT = 39;
    private static final double BETWEEN = 5;

    private record Tile(String number, String unit, String caption, Color colour) {}

    private KeyFigures() {}

    static void draw(Sheet sheet, Result result) {
        ChangeSummary compared = result.comparison();
        int count = result.total().lesionCount();
        String volume = Words.inMl(result.total().volumeMm3());
        String countThen = compared == null ? "" : "; then " + compared.then().lesionCount();
        String volumeTitle = compared == null
                ? "Lesion volume"
                : "Then " + Words.ml(compared.then().volumeMm3())
                        + (compared.prior().revisedFrom() == null ? "" : ", revised");
        int uncertain = result.areasThatAre(LocationLoad.Involvement.UNCERTAIN).size();
        String areas = uncertain == 0 ? "McDonald areas" : "McDonald, " + uncertain + " uncertain";
        List<Tile> tiles = new ArrayList<>(List.of(
                new Tile(String.valueOf(count), "", (count == 1 ? "Lesion" : "Lesions") + countThen, Palette.NAVY),
                new Tile(volume, "ml", volumeTitle, Palette.NAVY),
                result.assessesMcDonald()
                        ? new Tile(String.valueOf(result.mcDonaldAreas().size()), "of 3", areas, Palette.NAVY)
                        : longest(result)));
        result.compared().ifPresent(change -> tiles.addAll(tilesOf(change)));

        sheet.filledTo(sheet.y() + Sheet.GAP);
        sheet.titleAt(Sheet.MARGIN, "This visit", "");
        result.compared()
                .ifPresent(change -> sheet.titleAt(
                        Sheet.MARGIN + (sheet.width() + BETWEEN) / 2,
                        "Since " + change.prior().dateInWords(),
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

    private static Tile longest(Result result) {
        double longestMm = result.lesions().stream()
                .mapToDouble(ResultLesion::longAxisMm)
                .max()
                .orElse(0);
        return new Tile(String.valueOf(Math.round(longestMm)), "mm", "Longest lesion", Palette.NAVY);
    }

    private static List<Tile> tilesOf(ChangeSummary change) {
        return List.of(
                tile(change, ChangeStatus.NEW, Sheet.NEW),
                tile(change, ChangeStatus.ENLARGED, new Color(0xC01818)),
                tile(change, ChangeStatus.RESOLVED, Palette.NAVY));
    }

    private static Tile tile(ChangeSummary change, ChangeStatus status, Color whenAny) {
        int count = change.byStatus().with(status);
        return new Tile(String.valueOf(count), "", status.title(), count > 0 ? whenAny : Palette.NAVY);
    }
}
