package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;

import java.awt.geom.Rectangle2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.Palette;

/** Count, volume and change by location, with the notes that go with them. It is the pictures' legend too. */
final class LocationTable {
    private static final double ROW = 13;

    private final Sheet sheet;
    private final Drawing drawing;
    private final Content content;
    private final Findings findings;
    /** The columns lie under their key figures. */
    private final double ownWidth;

    private LocationTable(Sheet sheet, Content content) {
        this.sheet = sheet;
        this.drawing = sheet.drawing;
        this.content = content;
        this.findings = content.findings();
        ownWidth = content.change().isPresent() ? sheet.width() / 2 - 8 : sheet.width();
    }

    static void draw(Sheet sheet, Content content) {
        LocationTable table = new LocationTable(sheet, content);
        sheet.filledTo(sheet.y() + 3);
        table.head();
        for (Location location : Location.values()) {
            table.row(location);
        }
        sheet.filledTo(sheet.y() + 1);
        sheet.paragraph(Impression.misses(content), Sheet.STRONG);
        Impression.possible(content).ifPresent(sentence -> sheet.paragraph(sentence, Sheet.BODY));
        Sentences.cortical(content.findings(), content::numberOf)
                .ifPresent(sentence -> sheet.paragraph(sentence, Sheet.STRONG));
        sheet.paragraph("McDonald: " + Sentences.mcDonald(content.findings()), Sheet.SMALL);

        Sentences.notCompared(content).ifPresent(sentence -> sheet.paragraph(sentence, Sheet.STRONG));
    }

    private void head() {
        double baseline = nextRow();
        drawing.text("Location", MARGIN, baseline, Sheet.SMALL);
        drawing.textEndingAt("Lesions", countEnd(), baseline, Sheet.SMALL);
        drawing.textEndingAt("Volume", volumeEnd(), baseline, Sheet.SMALL);
        drawing.textEndingAt("McDonald area", MARGIN + ownWidth, baseline, Sheet.SMALL);
        if (content.change().isPresent()) {
            for (ChangeStatus status : ChangeStatus.values()) {
                drawing.textEndingAt(status.title(), endOf(status), baseline, Sheet.SMALL);
            }
        }
    }

    private void row(Location location) {
        double baseline = nextRow();
        Rectangle2D swatch = new Rectangle2D.Double(MARGIN, baseline - 6.3, 7, 7);
        drawing.fill(swatch, Palette.of(location));
        drawing.text(location.title(), MARGIN + 11, baseline, Sheet.BODY);
        DoubleSummaryStatistics volumes = volumesIn(location).summaryStatistics();
        drawing.textEndingAt(String.valueOf(volumes.getCount()), countEnd(), baseline, Sheet.BODY);
        drawing.textEndingAt(Sentences.millilitres(volumes.getSum()), volumeEnd(), baseline, Sheet.BODY);
        boolean involved = findings.mcDonaldAreas().contains(location);
        String involvement = findings.uncertainMcDonaldAreas().contains(location) ? "Uncertain" : "Involved";
        drawing.textEndingAt(
                involved ? involvement : location.isMcDonaldArea() ? "Not involved" : "Not an area",
                MARGIN + ownWidth,
                baseline,
                involved ? Sheet.STRONG : Sheet.BODY.in(Palette.MUTED));
        content.change().ifPresent(change -> changes(change, location, baseline));
        if (content.change().isEmpty() && findings.volumeMm3(location) > 0) {
            double longest = MARGIN + ownWidth - 80 - volumeEnd();
            double length = longest * findings.volumeMm3(location) / findings.volumeMm3();
            drawing.box(volumeEnd() + 12, swatch.getY(), Math.max(0.7, length), 7, Palette.of(location));
        }
    }

    private DoubleStream volumesIn(Location location) {
        return content.change()
                .map(change -> change.lesions().stream()
                        .filter(lesion -> lesion.location() == location)
                        .mapToDouble(TrackedLesion::volumeNowMm3)
                        .filter(volume -> volume > 0))
                .orElseGet(() -> findings.in(location).stream().mapToDouble(Lesion::volumeMm3));
    }

    private void changes(Change change, Location location, double baseline) {
        for (ChangeStatus status : ChangeStatus.values()) {
            long count = change.with(status).stream()
                    .filter(lesion -> lesion.location() == location)
                    .count();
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
        return MARGIN + (content.change().isPresent() ? 0.45 : 0.28) * ownWidth;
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
