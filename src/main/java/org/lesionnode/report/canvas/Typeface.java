package org.lesionnode.report.canvas;

import java.awt.geom.AffineTransform;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A font file, read when it is first needed. {@link java.awt.Font} is avoided: even with a file of its own, it fails on
 * a machine that has no fonts installed. The archive holds only the files that src/assembly/trim.xml names.
 */
@SuppressWarnings("ImmutableEnumChecker") // The fields only remember what the file holds.
enum Typeface {
    REGULAR("SourceSansPro/SourceSansPro-Regular.ttf"),
    BOLD("SourceSansPro/SourceSansPro-SemiBold.ttf"),
    MANY_SCRIPTS("Kurinto/KurintoSans-Rg.ttf"),
    HAN("NotoSansSC/NotoSansSC-Regular.ttf");

    private final String resource;
    private final Map<Integer, Optional<Glyph>> glyphs = new HashMap<>();
    private @Nullable TrueTypeFont font;

    Typeface(String file) {
        resource = "/fonts/ttf/" + file;
    }

    synchronized Optional<Glyph> glyph(int codePoint) {
        return glyphs.computeIfAbsent(codePoint, this::read);
    }

    /** A copy of its own for the caller, since a parsed font is not for several threads. */
    TrueTypeFont parse() throws IOException {
        try (InputStream in = Objects.requireNonNull(Typeface.class.getResourceAsStream(resource), resource)) {
            TrueTypeFont parsed = new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
            // Ligatures would make a line of the PDF narrower than it was measured.
            parsed.setEnableGsub(false);
            return parsed;
        }
    }

    private Optional<Glyph> read(int codePoint) {
        try {
            if (font == null) {
                font = parse();
            }
            int id = font.getUnicodeCmapLookup().getGlyphId(codePoint);
            if (id == 0) {
                return Optional.empty();
            }
            double em = 1.0 / font.getUnitsPerEm();
            return Optional.of(new Glyph(
                    AffineTransform.getScaleInstance(em, -em)
                            .createTransformedShape(font.getGlyph().getGlyph(id).getPath()),
                    font.getAdvanceWidth(id) * em));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
