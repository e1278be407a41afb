package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.report.content.Subject;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.result.Result;

/** The top of the page: what it is, of whom, from which series, and the impression. */
final class Heading {
    static final double BAND = 48;

    private record Field(String label, String value, double share) {}

    private Heading() {}

    /** Of a further page, which may be printed or opened alone. */
    static void repeat(Drawing drawing, Subject subject, Result result) {
        band(
                drawing,
                result,
                Stream.of(subject.id(), subject.studyDate(), versionOf(result))
                        .filter(text -> !text.isBlank())
                        .collect(Collectors.joining(", ")));
    }

    private static String versionOf(Result result) {
        return result.version().issued() == null
                ? ""
                : "version " + result.version().number();
    }

    private static void band(Drawing drawing, Result result, String remark) {
        drawing.box(0, 0, drawing.width(), BAND, Palette.NAVY);
        double end = drawing.text(ResultSentences.title(result), MARGIN, 33, new Style(19, true, Color.WHITE));
        drawing.paragraph(
                remark, end + 10, 24.7, drawing.width() - end - 200, new Style(9, false, new Color(0xC5D5E6)));
        drawing.textEndingAt(
                Findings.DISCLAIMER, drawing.width() - MARGIN, 33, new Style(9, true, new Color(0xFFD479)));
    }

    static void draw(Sheet sheet, Subject subject, Result result) {
        String remark = Stream.of(result.signature() == null ? "automatic analysis" : "", versionOf(result))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(", "));
        band(sheet.drawing, result, StringUtils.capitalize(remark));
        String name = subject.name().isBlank() ? "Name not given" : subject.name();
        Style large = new Style(14, true, Palette.INK);
        sheet.filledTo(BAND + 7);
        sheet.paragraph(name, large.widthOf(name) <= sheet.width() ? large : new Style(11, true, Palette.INK));

        List<Field> fields = new ArrayList<>(List.of(
                new Field("Patient ID", subject.id(), 1.7),
                new Field("Born", subject.birthDate(), 1),
                new Field("Sex", subject.sex(), 0.4),
                new Field("Study date", subject.studyDate(), 1)));
        result.compared()
                .ifPresent(
                        change -> fields.add(new Field("Prior", change.prior().dateInWords(), 1)));
        fields.add(new Field("Accession", subject.accession(), 1.4));
        fields.add(new Field("Scanner", subject.scanner(), 2.9));
        row(sheet, fields);
        sheet.paragraph(ResultSentences.sequences(result), Sheet.SMALL);
        ResultSentences.version(result)
                .ifPresent(version ->
                        sheet.paragraph(version, result.version().replaces() == null ? Sheet.SMALL : Sheet.STRONG));
        sheet.title("Impression", "");
        sheet.filledTo(sheet.y() - 4);
        sheet.paragraph(result.impression(), new Style(10, false, Palette.INK));
        ResultSentences.review(result).ifPresent(review -> sheet.paragraph(review, Sheet.STRONG));
    }

    private static void row(Sheet sheet, List<Field> fields) {
        double unit = sheet.width() / fields.stream().mapToDouble(Field::share).sum();
        double top = sheet.y() + 2;
        double x = MARGIN;
        for (Field field : fields) {
            sheet.drawing.text(field.label(), x, top + 7, Sheet.SMALL);
            String value = field.value().isBlank() ? "–" : field.value();
            double bottom = sheet.drawing.paragraph(value, x, top + 9, unit * field.share() - 6, Sheet.STRONG);
            sheet.filledTo(Math.max(sheet.y(), bottom));
            x += unit * field.share();
        }
    }
}
