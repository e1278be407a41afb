package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** The FLAIR's slices with the lesions marked. The legend is in a band below, where it hides no anatomy. */
public final class Overlay {
    /** Smaller slices are enlarged by a whole factor, for legible text and thin outlines. */
    private static final int LEAST_PIXELS = 320;

    private static final int MOST_PIXELS = 1280;
    private static final Color PALE = new Color(0xE4E8EC);
    private static final Color AMBER = new Color(0xFFC247);

    private final OutlinedResult outlined;
    private final Grid grid;
    private final List<Integer> sliceNumbers;
    private final Greys greys;
    private final LesionMarks marks;
    private final double pixelMm;
    private final Style style;
    private final BufferedImage band;

    @Deprecated
    public Overlay(Content content, Volume flair, List<Integer> sliceNumbers) {
        this(content.outlined(), flair, sliceNumbers);
    }

    /** The numbers are what a viewer calls each slice. */
    public Overlay(OutlinedResult outlined, Volume flair, List<Integer> sliceNumbers) {
        this.outlined = outlined;
        this.grid = flair.grid();
        this.sliceNumbers = List.copyOf(sliceNumbers);
        greys = new Greys(flair);
        marks = new LesionMarks(outlined);
        double longerMm = Math.max(grid.nx() * grid.spacingMm(0), grid.ny() * grid.spacingMm(1));
        double finestMm = Math.min(grid.spacingMm(0), grid.spacingMm(1));
        double factor = Math.ceil((double) LEAST_PIXELS / Math.round(longerMm / finestMm));
        pixelMm = Math.max(finestMm / factor, longerMm / MOST_PIXELS);
        style = new Style(Math.max(10, view(0).columns() / 34.0), false, PALE);
        band = band();
    }

    /** The part of each picture that shows the slice. */
    public View view(int z) {
        return View.whole(grid, z, pixelMm);
    }

    public BufferedImage picture(int z) {
        View view = view(z);
        BufferedImage image = greys.of(view, band.getHeight());
        marks.paint(image, view, 1 + Math.max(view.columns(), view.rows()) / 700, style.size());
        int[] legend = Raster.pixelsOf(band);
        System.arraycopy(legend, 0, Raster.pixelsOf(image), view.columns() * view.rows(), legend.length);

        Drawing drawing = new Drawing(image.getWidth(), image.getHeight());
        Style letter = new Style(1.25 * style.size(), true, PALE);
        double size = letter.size();
        drawing.rimmedTextAround(view.sideways(-1), 0.8 * size, view.rows() / 2.0 + size / 3, letter);
        drawing.rimmedTextAround(view.sideways(1), view.columns() - 0.8 * size, view.rows() / 2.0 + size / 3, letter);
        drawing.rimmedTextAround(view.downwards(-1), view.columns() / 2.0, size, letter);
        drawing.rimmedTextAround(view.downwards(1), view.columns() / 2.0, view.rows() - size / 3, letter);
        String slice = "Slice " + numberOf(z);
        drawing.rimmedTextAround(slice, (size + style.widthOf(slice)) / 2, view.rows() - size / 3, style);
        Raster.paint(drawing, image);
        return image;
    }

    /** The slices to look at first: those of new lesions, then of the largest. Without lesions, the middle one. */
    public List<Integer> keySlices(int most) {
        Result result = outlined.result();
        List<Integer> slices = Stream.concat(result.with(ChangeStatus.NEW).stream(), result.present().stream())
                .map(lesion -> outlined.of(lesion).slice())
                .distinct()
                .limit(most)
                .toList();
        return slices.isEmpty() ? List.of(grid.nz() / 2) : slices;
    }

    public int numberOf(int z) {
        return sliceNumbers.get(z);
    }

    public Greys greys() {
        return greys;
    }

    public LesionMarks marks() {
        return marks;
    }

    private BufferedImage band() {
        int columns = view(0).columns();
        double margin = 0.6 * style.size();
        double across = columns - 2 * margin;
        Drawing drawing = new Drawing(columns, 0);
        drawing.line(0, 0.5, columns, 0.5, Palette.MUTED, 1);
        Result result = outlined.result();
        double y = result.lesions().isEmpty()
                        && result.compared().isEmpty()
                        && result.possibleLesions().isEmpty()
                ? drawing.paragraph("No lesions were found", margin, margin / 2, across, style)
                : Legend.draw(drawing, result, margin, margin / 2, style);
        if (result.hasWarnings()) {
            y = drawing.paragraph("Read the warnings in the report", margin, y, across, style.in(AMBER));
        }
        y = drawing.paragraph(Findings.DISCLAIMER, margin, y, across, style.in(new Color(0xA9B2BB)));
        BufferedImage image = Raster.black(columns, (int) Math.ceil(y + margin / 2));
        Raster.paint(drawing, image);
        return image;
    }
}
