package org.lesionnode.report.page;

import static org.lesionnode.report.page.Sheet.MARGIN;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Impression;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.content.Subject;
import org.lesionnode.report.picture.Palette;

/** The top of the page: what it is, of whom, from which series, and the impression. */
final class Heading {
    static final double BAND = 48;

    private record Field(String label, String value, double share) {}

    private Heading() {}

    /** Of a further page, which may be printed or opened alone. */
    static void repeat(Drawing drawing, Subject subject, Content content) {
        band(
                drawing,
                content,
                Stream.of(subject.id(), subject.studyDate())
                        .filter(text -> !text.isBlank())
                        .collect(Collectors.joining(", ")));
    }

    private static void band(Drawing drawing, Content content, String remark) {
        drawing.box(0, 0, drawing.width(), BAND, Palette.NAVY);
        double end = drawing.text(Sentences.title(content), MARGIN, 33, new Style(19, true, Color.WHITE));
        drawing.paragraph(
                remark, end + 10, 24.7, drawing.width() - end - 200, new Style(9, false, new Color(0xC5D5E6)));
        drawing.textEndingAt(
                Findings.DISCLAIMER, drawing.width() - MARGIN, 33, new Style(9, true, new Color(0xFFD479)));
    }

    static void draw(Sheet sheet, Subject subject, Content content) {
        band(
                sheet.drawing,
                content,
                content.findings().provenance().review() == null ? "Automatic analysis of brain MRI" : "");
        String name = subject.name().isBlank() ? "Name not given" : subject.name();
        Style large = new Style(14, true, Palette.INK);
        sheet.filledTo(BAND + 7);
        sheet.paragraph(name, large.widthOf(name) <= sheet.width() ? large : new Style(11, true, Palette.INK));

        List<Field> fields = new ArrayList<>(List.of(
                new Field("Patient ID", subject.id(), 1.7),
                new Field("Born", subject.birthDate(), 1),
                new Field("Sex", subject.sex(), 0.4),
                new Field("Study date", subject.studyDate(), 1)));
        content.change().ifPresent(change -> fields.add(new Field("Prior", Sentences.dateOf(change.prior()), 1)));
        fields.add(new Field("Accession", subject.accession(), 1.4));
        fields.add(new Field("Scanner", subject.scanner(), 2.9));
        row(sheet, fields);
        sheet.paragraph(Sentences.sequences(content), Sheet.SMALL);
        sheet.title("Impression", "");
        sheet.filledTo(sheet.y() - 4);
        sheet.paragraph(Impression.of(content), new Style(10, false, Palette.INK));
        Impression.review(content.findings()).ifPresent(review -> sheet.paragraph(review, Sheet.STRONG));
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
