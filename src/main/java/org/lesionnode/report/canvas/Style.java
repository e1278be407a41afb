package org.lesionnode.report.canvas;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** How text looks, and how much room it then takes. */
public record Style(double size, boolean bold, Color colour) {
    private static final int WHITE_SQUARE = 0x25A1;

    public Style in(Color other) {
        return new Style(size, bold, other);
    }

    public double leading() {
        return 1.25 * size;
    }

    public double widthOf(String text) {
        return size * glyphs(text).stream().mapToDouble(Glyph::advance).sum();
    }

    /** Breaks at spaces, and inside a word that is too long for a line. Nothing is ever cut off. */
    public List<String> wrap(String text, double width) {
        List<String> lines = new ArrayList<>();
        String rest = plain(text).strip();
        while (!rest.isEmpty()) {
            int end = endOfLine(rest, width);
            lines.add(rest.substring(0, end).strip());
            rest = rest.substring(end).strip();
        }
        return lines;
    }

    private int endOfLine(String text, double width) {
        double used = 0;
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            used += size * glyph(text.codePointAt(at)).advance();
            if (used > width && at > 0) {
                int space = text.lastIndexOf(' ', at);
                return space > 0 ? space : at;
            }
        }
        return text.length();
    }

    Typeface typeface() {
        return bold ? Typeface.BOLD : Typeface.REGULAR;
    }

    Shape outline(String text, double x, double baseline) {
        Path2D outline = new Path2D.Float();
        AffineTransform pen = new AffineTransform(size, 0, 0, size, x, baseline);
        for (Glyph glyph : glyphs(text)) {
            outline.append(glyph.outline().getPathIterator(pen), false);
            pen.translate(glyph.advance(), 0);
        }
        return outline;
    }

    /** Without control characters, which a header can hold, and with accents joined to their letters. */
    static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ")
                .replaceAll("[\\p{Cf}\\p{Cs}]", "");
    }

    private List<Glyph> glyphs(String text) {
        return RightToLeft.inDrawingOrder(plain(text))
                .codePoints()
                .mapToObj(this::glyph)
                .toList();
    }

    private Glyph glyph(int codePoint) {
        boolean eastAsian = codePoint >= 0x2E80 && codePoint < 0xFB00;
        Typeface first = eastAsian ? Typeface.HAN : Typeface.MANY_SCRIPTS;
        Typeface second = eastAsian ? Typeface.MANY_SCRIPTS : Typeface.HAN;
        return typeface()
                .glyph(codePoint)
                .or(() -> Hangul.syllable(codePoint))
                .or(() -> first.glyph(codePoint))
                .or(() -> second.glyph(codePoint))
                .or(() -> Typeface.MANY_SCRIPTS.glyph(WHITE_SQUARE))
                .orElseThrow();
    }
}
