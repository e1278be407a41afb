package org.lesionnode.report.canvas;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;
import org.apache.pdfbox.util.Matrix;
import org.lesionnode.Internal;

/** Drawings as A4 pages, with their fonts embedded. It holds no time, so the same drawing gives the same bytes. */
public final class Pdf {
    private static final int ROUND = 1;

    private final PDDocument document;
    private final PDPageContentStream page;
    private final Map<Typeface, PDFont> fonts;

    private Pdf(PDDocument document, PDPageContentStream page, Map<Typeface, PDFont> fonts) {
        this.fonts = fonts;
        this.document = document;
        this.page = page;
    }

    /** The identity must differ between documents. */
    public static byte[] of(Drawing drawing, String title, long identity) {
        return of(List.of(drawing), title, identity);
    }

    @Internal
    public static byte[] of(List<Drawing> drawings, String title, long identity) {
        try (PDDocument document = new PDDocument()) {
            Map<Typeface, PDFont> fonts = new EnumMap<>(Typeface.class);
            for (Drawing drawing : drawings) {
                PDPage sheet = new PDPage(PDRectangle.A4);
                document.addPage(sheet);
                try (PDPageContentStream page = new PDPageContentStream(document, sheet)) {
                    new Pdf(document, page, fonts).draw(drawing);
                }
            }
            document.getDocumentInformation().setTitle(title);
            document.getDocumentCatalog().setLanguage("en");
            document.setDocumentId(identity);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            // Without object streams, which the readers in older PACS lack.
            document.save(bytes, CompressParameters.NO_COMPRESSION);
            return bytes.toByteArray();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void draw(Drawing drawing) throws IOException {
        float scale = (float) (PDRectangle.A4.getWidth() / drawing.width());
        page.transform(new Matrix(scale, 0, 0, -scale, 0, PDRectangle.A4.getHeight()));
        page.setLineCapStyle(ROUND);
        page.setLineJoinStyle(ROUND);
        for (Mark mark : drawing.marks()) {
            if (mark instanceof Mark.Fill fill) {
                page.setNonStrokingColor(fill.colour());
                trace(fill.shape());
                page.fill();
            } else if (mark instanceof Mark.Line line) {
                page.setStrokingColor(line.colour());
                page.setLineWidth((float) line.width());
                trace(line.shape());
                page.stroke();
            } else if (mark instanceof Mark.Text text) {
                write(text);
            } else if (mark instanceof Mark.Picture picture) {
                Rectangle2D place = picture.place().getFrame();
                page.drawImage(
                        LosslessFactory.createFromImage(document, picture.image()),
                        (float) place.getX(),
                        (float) place.getMaxY(),
                        (float) place.getWidth(),
                        (float) -place.getHeight());
            }
        }
    }

    private void write(Mark.Text text) throws IOException {
        Style style = text.style();
        page.setNonStrokingColor(style.colour());
        if (text.text()
                .codePoints()
                .allMatch(letter -> style.typeface().glyph(letter).isPresent())) {
            show(text.text(), text);
            return;
        }
        // Other scripts are drawn as outlines. An invisible stop stands for their text, so that it can be found and
        // copied.
        trace(style.outline(text.text(), text.x(), text.baseline()));
        page.fill();
        beginMeaning(text.text());
        page.setRenderingMode(RenderingMode.NEITHER);
        show(".", text);
        page.setRenderingMode(RenderingMode.FILL);
        page.endMarkedContent();
    }

    // Poppler reads ActualText only from the content stream itself, where PDFBox has no other way to put it.
    @SuppressWarnings("deprecation")
    private void beginMeaning(String text) throws IOException {
        String hex = HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_16));
        page.appendRawCommands("/Span <</ActualText <" + hex + ">>> BDC\n");
    }

    private void show(String letters, Mark.Text text) throws IOException {
        Typeface typeface = text.style().typeface();
        PDFont font = fonts.get(typeface);
        if (font == null) {
            font = PDType0Font.load(document, typeface.parse(), true);
            fonts.put(typeface, font);
        }
        page.beginText();
        page.setFont(font, (float) text.style().size());
        page.setTextMatrix(new Matrix(1, 0, 0, -1, (float) text.x(), (float) text.baseline()));
        page.showText(letters);
        page.endText();
    }

    private void trace(Shape shape) throws IOException {
        float[] p = new float[6];
        for (PathIterator path = shape.getPathIterator(null, 0.01); !path.isDone(); path.next()) {
            switch (path.currentSegment(p)) {
                case PathIterator.SEG_MOVETO -> page.moveTo(p[0], p[1]);
                case PathIterator.SEG_LINETO -> page.lineTo(p[0], p[1]);
                default -> page.closePath();
            }
        }
    }
}
