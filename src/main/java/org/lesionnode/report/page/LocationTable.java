package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;

import java.awt.geom.Rectangle2D;
import java.util.List;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.LocationLoad;
import org.lesionnode.result.Result;
import org.lesionnode.result.StatusCounts;
import org.lesionnode.result.Words;

/** Count, volume and change by location, with the notes that go with them. It is the pictures' legend too. */
final class LocationTable {
    private static final double ROW = 13;

    private final Sheet sheet;
    private final Drawing drawing;
    private final Result result;
    /** The columns lie under their key figures. */
    private final double ownWidth;

    private LocationTable(Sheet sheet, Result result) {
        this.sheet = sheet;
        this.drawing = sheet.drawing;
        this.result = result;
        ownWidth = result.compared().isPresent() ? sheet.width() / 2 - 8 : sheet.width();
    }

    static void draw(Sheet sheet, Result result) {
        LocationTable table = new LocationTable(sheet, result);
        sheet.filledTo(sheet.y() + 3);
        table.head();
        result.locations().forEach(table::row);
        sheet.filledTo(sheet.y() + 1);
        result.compared()
                .flatMap(ResultSentences::revision)
                .ifPresent(sentence -> sheet.paragraph(sentence, Sheet.BODY));
        ResultSentences.otherMeasurements(result).forEach(line -> sheet.paragraph(line, Sheet.BODY));
        sheet.paragraph(result.knownMisses(), Sheet.STRONG);
        ResultSentences.possible(result).ifPresent(sentence -> sheet.paragraph(sentence, Sheet.BODY));
        ResultSentences.cortical(result).ifPresent(sentence -> sheet.paragraph(sentence, Sheet.STRONG));
        if (result.assessesMcDonald()) {
            sheet.paragraph("McDonald: " + ResultSentences.mcDonald(result), Sheet.SMALL);
        }
        ResultSentences.notCompared(result).ifPresent(sentence -> sheet.paragraph(sentence, Sheet.STRONG));
    }

    private void head() {
        double baseline = nextRow();
        drawing.text("Location", MARGIN, baseline, Sheet.SMALL);
        drawing.textEndingAt("Lesions", countEnd(), baseline, Sheet.SMALL);
        drawing.textEndingAt("Volume", volumeEnd(), baseline, Sheet.SMALL);
        drawing.textEndingAt(
                result.assessesMcDonald() ? "McDonald area" : "", MARGIN + ownWidth, baseline, Sheet.SMALL);
        if (result.compared().isPresent()) {
            for (ChangeStatus status : ChangeStatus.values()) {
                drawing.textEndingAt(status.title(), endOf(status), baseline, Sheet.SMALL);
            }
        }
    }

    private void row(LocationLoad place) {
        Location location = place.location();
        double baseline = nextRow();
        Rectangle2D swatch = new Rectangle2D.Double(MARGIN, baseline - 6.3, 7, 7);
        drawing.fill(swatch, Palette.of(location));
        drawing.text(location.title(), MARGIN + 11, baseline, Sheet.BODY);
        drawing.textEndingAt(String.valueOf(place.lesionCount()), countEnd(), baseline, Sheet.BODY);
        drawing.textEndingAt(Words.exactMl(place.volumeMm3()), volumeEnd(), baseline, Sheet.BODY);
        drawing.textEndingAt(
                place.mcDonald().title(),
                MARGIN + ownWidth,
                baseline,
                place.mcDonald().counts() ? Sheet.STRONG : Sheet.BODY.in(Palette.MUTED));
        StatusCounts counts = place.byStatus();
        if (counts != null) {
            changes(counts, baseline);
        } else if (place.volumeMm3() > 0) {
            double longest = MARGIN + ownWidth - 80 - volumeEnd();
            double length = longest * place.volumeMm3() / result.total().volumeMm3();
            drawing.box(volumeEnd() + 12, swatch.getY(), Math.max(0.7, length), 7, Palette.of(location));
        }
    }

    private void changes(StatusCounts counts, double baseline) {
        for (ChangeStatus status : ChangeStatus.values()) {
            int count = counts.with(status);
            drawing.textEndingAt(
                    String.valueOf(count),
                    endOf(status),
                    baseline,
                    count == 0
                            ? Sheet.BODY.in(Palette.MUTED)
                            : status == ChangeStatus.NEW ? Sheet.STRONG.in(Sheet.NEW) : Sheet.BODY);
        }
    }

    private double nextRow() {
        sheet.filledTo(sheet.y() + ROW);
        drawing.line(MARGIN, sheet.y(), sheet.right(), sheet.y(), Palette.RULE, 0.5);
        return sheet.y() - 3.6;
    }

    private double countEnd() {
        return MARGIN + (result.compared().isPresent() ? 0.45 : 0.28) * ownWidth;
    }

    private double volumeEnd() {
        return countEnd() + 62;
    }

    private double endOf(ChangeStatus status) {
        int columns = ChangeStatus.values().length;
        return sheet.right()
                - sheet.width()
                        / 2
                        * (columns - 1 - List.of(ChangeStatus.values()).indexOf(status))
                        / columns;
    }
}
