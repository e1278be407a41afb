package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;
import static org.lesionnode.report.page.Sheet.TITLE_HEIGHT;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Pdf;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.content.Subject;
import org.lesionnode.report.picture.ChangePlot;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.Trend;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;

/** The report. All its words are on the first page, which shrinks if it must. Changed lesions may need further pages. */
public final class ReportPage {
    /** 150 to the inch. */
    private static final int COLUMNS = 1240;

    private static final double LEAST_CHART_HEIGHT = 105;
    private static final double MOST_CHART_HEIGHT = 190;

    private final Subject subject;
    private final OutlinedResult outlined;
    private final Result result;
    private final Overlay overlay;
    private final List<Drawing> pages;
    private @Nullable BufferedImage image;
    private byte @Nullable [] pdf;

    /** The key names the visit. */
    @Deprecated
    public ReportPage(Subject subject, Content content, Overlay overlay, String key) {
        this(subject, content.outlined(Inputs.InputImages.titled(content.series()), key), overlay);
    }

    public ReportPage(Subject subject, OutlinedResult outlined, Overlay overlay) {
        this.subject = subject;
        this.outlined = outlined;
        this.result = outlined.result();
        this.overlay = overlay;
        Sheet sheet = filled(Sheet.A4_WIDTH);
        while (sheet.room() < 0) {
            double excess = Math.sqrt((sheet.y() + Sheet.FOOTER) / sheet.drawing.height());
            sheet = filled(sheet.drawing.width() * Math.max(1.03, excess));
        }
        ChangeSummary change = result.comparison();
        if (change != null) {
            followUp(sheet, change);
        }
        pages = sheet.pages;
        pages.stream().skip(1).forEach(page -> Heading.repeat(page, subject, result));
        pages.forEach(this::footer);
    }

    @Internal
    public int pageCount() {
        return pages.size();
    }

    /** Pages count from zero. */
    @Internal
    public BufferedImage image(int page) {
        return page == 0 ? image() : Raster.of(pages.get(page), COLUMNS);
    }

    /** The first page. */
    public BufferedImage image() {
        if (image == null) {
            image = Raster.of(pages.get(0), COLUMNS);
        }
        return image;
    }

    public byte[] pdf() {
        if (pdf == null) {
            pdf = Pdf.of(pages, ResultSentences.title(result), result.id().hashCode());
        }
        return pdf.clone();
    }

    private Sheet filled(double width) {
        Sheet sheet = new Sheet(width);
        Heading.draw(sheet, subject, result);
        Quality.draw(sheet, result);
        KeyFigures.draw(sheet, result);
        LocationTable.draw(sheet, result);
        if (result.compared().isEmpty()) {
            singleVisit(sheet);
        }
        return sheet;
    }

    private void singleVisit(Sheet sheet) {
        int count = result.total().lesionCount();
        if (count == 0) {
            sheet.title("No lesions were found", "");
        }
        double room = sheet.room() - TITLE_HEIGHT;
        if (room - LesionRows.heightOf(Math.min(1, count)) >= SliceOverview.ROW_HEIGHT) {
            boolean spare = room - LesionRows.heightOf(count) >= 2 * SliceOverview.ROW_HEIGHT;
            new SliceOverview(sheet, outlined.grid(), overlay).draw(spare ? 2 : 1);
        }
        int rows = (int) ((sheet.room() - TITLE_HEIGHT) / LesionRows.ROW_HEIGHT);
        new LesionRows(sheet, outlined, overlay).largest(Math.max(1, rows));
    }

    private void followUp(Sheet sheet, ChangeSummary change) {
        new ChangeRows(sheet, outlined, overlay).draw();
        sheet.require(LesionRows.heightOf(Math.min(1, result.total().lesionCount())));
        new LesionRows(sheet, outlined, overlay).largest(1);
        sheet.require(TITLE_HEIGHT + LEAST_CHART_HEIGHT + 1);
        double height = Math.max(LEAST_CHART_HEIGHT, Math.min(MOST_CHART_HEIGHT, sheet.room() - TITLE_HEIGHT - 1));
        double middle = MARGIN + sheet.width() / 2 + 2.5;
        double half = sheet.right() - middle;
        sheet.filledTo(sheet.y() + Sheet.GAP);
        sheet.titleAt(MARGIN, "Trend", "lesion volume at each visit");
        sheet.titleAt(middle, "Lesion change plot", "a square for each lesion; above the line it grew");
        double top = sheet.y() + TITLE_HEIGHT - Sheet.GAP;
        Trend.draw(sheet.drawing, new Rectangle2D.Double(MARGIN, top, half - 12, height), change);
        ChangePlot.draw(sheet.drawing, new Rectangle2D.Double(middle, top, half, height), result);
        sheet.filledTo(top + height);
    }

    private void footer(Drawing page) {
        Inputs inputs = result.inputs();
        double top = page.height() - Sheet.FOOTER + 6;
        double right = page.width() - MARGIN;
        page.line(MARGIN, top, right, top, Palette.RULE, 0.5);
        page.paragraph(
                "%s.%s %s %s, model %s %s."
                        .formatted(
                                Findings.DISCLAIMER,
                                result.signature() == null
                                        ? " No person has checked these findings: read them against the images."
                                        : "",
                                inputs.algorithm().name(),
                                inputs.algorithm().version(),
                                inputs.model().name(),
                                inputs.model().version()),
                MARGIN,
                top + 3,
                right - MARGIN,
                Sheet.SMALL);
        if (pages.size() > 1) {
            page.textEndingAt(
                    "Page " + (pages.indexOf(page) + 1) + " of " + pages.size(), right, top + 21, Sheet.STRONG);
        }
    }
}
