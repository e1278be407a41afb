package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;
import static org.lesionnode.report.page.Sheet.TITLE_HEIGHT;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Pdf;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.content.Subject;
import org.lesionnode.report.picture.ChangePlot;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.Trend;

/** The report. All its words are on the first page, which shrinks if it must. Changed lesions may need further pages. */
public final class ReportPage {
    /** 150 to the inch. */
    private static final int COLUMNS = 1240;

    private static final double LEAST_CHART_HEIGHT = 105;
    private static final double MOST_CHART_HEIGHT = 190;

    private final Subject subject;
    private final Content content;
    private final Overlay overlay;
    private final String key;
    private final List<Drawing> pages;
    private @Nullable BufferedImage image;
    private byte @Nullable [] pdf;

    /** The key differs between visits; the PDF's identifier follows from it. */
    public ReportPage(Subject subject, Content content, Overlay overlay, String key) {
        this.key = key;
        this.subject = subject;
        this.content = content;
        this.overlay = overlay;
        Sheet sheet = filled(Sheet.A4_WIDTH);
        while (sheet.room() < 0) {
            double excess = Math.sqrt((sheet.y() + Sheet.FOOTER) / sheet.drawing.height());
            sheet = filled(sheet.drawing.width() * Math.max(1.03, excess));
        }
        Change change = content.change().orElse(null);
        if (change != null) {
            followUp(sheet, change);
        }
        pages = sheet.pages;
        pages.stream().skip(1).forEach(page -> Heading.repeat(page, subject, content));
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
            pdf = Pdf.of(pages, Sentences.title(content), (key + content.fingerprint()).hashCode());
        }
        return pdf.clone();
    }

    private Sheet filled(double width) {
        Sheet sheet = new Sheet(width);
        Heading.draw(sheet, subject, content);
        Quality.draw(sheet, content);
        KeyFigures.draw(sheet, content);
        LocationTable.draw(sheet, content);
        if (content.change().isEmpty()) {
            singleVisit(sheet);
        }
        return sheet;
    }

    private void singleVisit(Sheet sheet) {
        int count = content.findings().lesions().size();
        if (count == 0) {
            sheet.title("No lesions were found", "");
        }
        double room = sheet.room() - TITLE_HEIGHT;
        if (room - LesionRows.heightOf(Math.min(1, count)) >= SliceOverview.ROW_HEIGHT) {
            boolean spare = room - LesionRows.heightOf(count) >= 2 * SliceOverview.ROW_HEIGHT;
            new SliceOverview(sheet, content.findings().grid(), overlay).draw(spare ? 2 : 1);
        }
        int rows = (int) ((sheet.room() - TITLE_HEIGHT) / LesionRows.ROW_HEIGHT);
        new LesionRows(sheet, content, overlay).largest(Math.max(1, rows));
    }

    private void followUp(Sheet sheet, Change change) {
        new ChangeRows(sheet, content, overlay, change).draw();
        sheet.require(
                LesionRows.heightOf(Math.min(1, content.findings().lesions().size())));
        new LesionRows(sheet, content, overlay).largest(1);
        sheet.require(TITLE_HEIGHT + LEAST_CHART_HEIGHT + 1);
        double height = Math.max(LEAST_CHART_HEIGHT, Math.min(MOST_CHART_HEIGHT, sheet.room() - TITLE_HEIGHT - 1));
        double middle = MARGIN + sheet.width() / 2 + 2.5;
        double half = sheet.right() - middle;
        sheet.filledTo(sheet.y() + Sheet.GAP);
        sheet.titleAt(MARGIN, "Trend", "lesion volume at each visit");
        sheet.titleAt(middle, "Lesion change plot", "a square for each lesion; above the line it grew");
        double top = sheet.y() + TITLE_HEIGHT - Sheet.GAP;
        Trend.draw(sheet.drawing, new Rectangle2D.Double(MARGIN, top, half - 12, height), change.history());
        ChangePlot.draw(sheet.drawing, new Rectangle2D.Double(middle, top, half, height), change);
        sheet.filledTo(top + height);
    }

    private void footer(Drawing page) {
        Provenance provenance = content.findings().provenance();
        double top = page.height() - Sheet.FOOTER + 6;
        double right = page.width() - MARGIN;
        page.line(MARGIN, top, right, top, Palette.RULE, 0.5);
        page.paragraph(
                "%s.%s %s %s, model %s %s."
                        .formatted(
                                Findings.DISCLAIMER,
                                provenance.review() == null
                                        ? " No person has checked these findings: read them against the images."
                                        : "",
                                Provenance.ALGORITHM_NAME,
                                Provenance.ALGORITHM_VERSION,
                                provenance.modelName(),
                                provenance.modelVersion()),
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
