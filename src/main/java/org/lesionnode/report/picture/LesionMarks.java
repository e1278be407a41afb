package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.LesionOutline;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.volume.Grid;

/** What is drawn on each slice: outlines by location, a number on each piece of a lesion, growth, and rings around new lesions. */
public final class LesionMarks {
    /** That of new lesions: the charts' red is too near a location's vermilion, and white is lost on a lesion. */
    public static final Color GROWTH = Palette.of(ChangeSegment.NEW);

    static final Color POSSIBLE = Color.WHITE;

    private record Outline(Patch patch, Color colour, boolean dashed) {}

    private record Label(Patch patch, String text, Color colour, boolean ringed) {}

    private final Grid grid;
    private final Map<Integer, List<Outline>> outlines = new HashMap<>();
    private final Map<Integer, List<Label>> labels = new HashMap<>();

    @Deprecated
    public LesionMarks(Content content) {
        this(content.outlined());
    }

    public LesionMarks(OutlinedResult outlined) {
        grid = outlined.grid();
        outlined.result().present().forEach(lesion -> mark(lesion, outlined.of(lesion)));
        outlined.possibleLesions().forEach(spot -> outline(spot.voxels(), POSSIBLE, true));
        outlined.possibleChanges().forEach(spot -> label(outline(spot.voxels(), GROWTH, true), "new?", GROWTH));
        outlined.result()
                .grown()
                .forEach(lesion -> outline(outlined.of(lesion).appeared().voxels(), GROWTH));
    }

    private void mark(ResultLesion lesion, LesionOutline outline) {
        Color colour = Palette.of(lesion.location());
        SortedMap<Integer, Patch> patches = outline(outline.voxels(), colour);
        if (lesion.status() == ChangeStatus.NEW) {
            patches.forEach((z, patch) -> on(labels, z).add(new Label(patch, lesion.number() + " new", GROWTH, true)));
        } else {
            outline.pieces()
                    .forEach(piece ->
                            label(Patch.bySlice(grid, piece.voxels()), String.valueOf(lesion.number()), colour));
        }
    }

    private void label(SortedMap<Integer, Patch> patches, String text, Color colour) {
        int z = Patch.widest(patches);
        on(labels, z).add(new Label(Objects.requireNonNull(patches.get(z)), text, colour, false));
    }

    private SortedMap<Integer, Patch> outline(IntStream voxels, Color colour) {
        return outline(voxels, colour, false);
    }

    private SortedMap<Integer, Patch> outline(IntStream voxels, Color colour, boolean dashed) {
        SortedMap<Integer, Patch> patches = Patch.bySlice(grid, voxels);
        patches.forEach((z, patch) -> on(outlines, z).add(new Outline(patch, colour, dashed)));
        return patches;
    }

    private static <T> List<T> on(Map<Integer, List<T>> bySlice, int z) {
        return bySlice.computeIfAbsent(z, unused -> new ArrayList<>());
    }

    // Small text in a dark colour is lost in its black rim.
    private static Color paler(Color colour) {
        return new Color((colour.getRed() + 255) / 2, (colour.getGreen() + 255) / 2, (colour.getBlue() + 255) / 2);
    }

    /** How many voxels are outlined on a slice. */
    public int loadOf(int z) {
        return outlines.getOrDefault(z, List.of()).stream()
                .filter(outline -> !outline.dashed())
                .mapToInt(outline -> outline.patch().size())
                .sum();
    }

    public void paint(BufferedImage image, View view, int thickness, double textSize) {
        paintOutlines(image, view, thickness);
        paintLabels(image, view, Upright.AS_STORED, thickness, textSize);
    }

    /** Marks the view's picture and turns it, so that the labels can still be read. */
    @Internal
    public BufferedImage upright(BufferedImage stored, View view, int thickness, double textSize) {
        paintOutlines(stored, view, thickness);
        BufferedImage turned = Upright.of(grid).turned(stored);
        paintLabels(turned, view, Upright.of(grid), thickness, textSize);
        return turned;
    }

    private void paintOutlines(BufferedImage image, View view, int thickness) {
        for (Outline outline : outlines.getOrDefault(view.z(), List.of())) {
            outline.patch().outline(image, view, outline.colour(), thickness, outline.dashed());
        }
    }

    private void paintLabels(BufferedImage image, View view, Upright turn, int thickness, double textSize) {
        List<Label> onSlice = labels.getOrDefault(view.z(), List.of());
        if (onSlice.isEmpty()) {
            return;
        }
        BufferedImage outlinesAlone = Raster.black(view.columns(), view.rows());
        paintOutlines(outlinesAlone, view, thickness);
        LabelPlaces places = new LabelPlaces(turn.turned(outlinesAlone));
        Drawing drawing = new Drawing(image.getWidth(), image.getHeight());
        for (Label label : onSlice) {
            Rectangle2D place = turn.onto(image)
                    .createTransformedShape(label.patch().boundsIn(view))
                    .getBounds2D();
            double across = place.getWidth() / 2 + thickness;
            double down = place.getHeight() / 2 + thickness;
            if (label.ringed()) {
                across = StrictMath.hypot(place.getWidth(), place.getHeight()) / 2 + textSize / 2;
                down = across;
                drawing.line(
                        Drawing.circle(place.getCenterX(), place.getCenterY(), across), label.colour(), textSize / 7);
            }
            Style style = new Style(textSize, true, paler(label.colour()));
            Rectangle2D box = places.take(
                    new Rectangle2D.Double(
                            place.getCenterX() - across, place.getCenterY() - down, 2 * across, 2 * down),
                    style.widthOf(label.text()) + textSize / 2,
                    4 * textSize / 3);
            drawing.rimmedTextAround(label.text(), box.getCenterX(), box.getMaxY() - textSize / 3, style);
        }
        Raster.paint(drawing, image);
    }
}
