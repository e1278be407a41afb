package org.lesionnode.report.picture;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.content.Content;
import org.lesionnode.volume.Grid;

/** What is drawn on each slice: outlines by location, each lesion's number once, growth, and rings around new lesions. */
public final class LesionMarks {
    /** That of new lesions: the charts' red is too near a location's vermilion, and white is lost on a lesion. */
    public static final Color GROWTH = Palette.of(ChangeSegment.NEW);

    private record Outline(Patch patch, Color colour) {}

    private record Label(Patch patch, String text, Color colour, boolean ringed) {}

    private final Grid grid;
    private final Map<Integer, List<Outline>> outlines = new HashMap<>();
    private final Map<Integer, List<Label>> labels = new HashMap<>();

    public LesionMarks(Content content) {
        grid = content.findings().grid();
        for (Lesion lesion : content.findings().lesions()) {
            Color colour = Palette.of(lesion.location());
            SortedMap<Integer, Patch> patches = outline(lesion.blob().voxels(), colour);
            boolean isNew = content.change()
                    .flatMap(change -> change.of(lesion))
                    .filter(tracked -> tracked.status() == ChangeStatus.NEW)
                    .isPresent();
            int z = grid.z(lesion.blob().markerVoxel());
            Patch widest = patches.get(z);
            if (!isNew && widest != null) {
                on(labels, z).add(new Label(widest, String.valueOf(lesion.number()), colour, false));
            }
        }
        content.change().ifPresent(change -> mark(change, content));
    }

    private void mark(Change change, Content content) {
        for (TrackedLesion lesion : content.grown()) {
            outline(lesion.voxels().filter(change.appeared()::get), GROWTH);
        }
        for (TrackedLesion lesion : change.with(ChangeStatus.NEW)) {
            String text = content.labelOf(lesion) + " new";
            (lesion.lesionNumbers().isEmpty()
                            ? outline(lesion.voxels(), Palette.of(lesion.location()))
                            : Patch.bySlice(grid, lesion.voxels()))
                    .forEach((z, patch) ->
                            on(labels, z).add(new Label(patch, text, Palette.of(ChangeSegment.NEW), true)));
        }
    }

    private SortedMap<Integer, Patch> outline(IntStream voxels, Color colour) {
        SortedMap<Integer, Patch> patches = Patch.bySlice(grid, voxels);
        patches.forEach((z, patch) -> on(outlines, z).add(new Outline(patch, colour)));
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
                .mapToInt(outline -> outline.patch().size())
                .sum();
    }

    public void paint(BufferedImage image, View view, int thickness, double textSize) {
        for (Outline outline : outlines.getOrDefault(view.z(), List.of())) {
            outline.patch().outline(image, view, outline.colour(), thickness);
        }
        Drawing drawing = new Drawing(image.getWidth(), image.getHeight());
        for (Label label : labels.getOrDefault(view.z(), List.of())) {
            Rectangle2D place = label.patch().boundsIn(view);
            double reach = place.getHeight() / 2 + thickness;
            if (label.ringed()) {
                reach = StrictMath.hypot(place.getWidth(), place.getHeight()) / 2 + textSize / 2;
                drawing.line(
                        Drawing.circle(place.getCenterX(), place.getCenterY(), reach), label.colour(), textSize / 7);
            }
            drawing.rimmedTextAround(
                    label.text(),
                    place.getCenterX(),
                    place.getCenterY() - reach - textSize / 3,
                    new Style(textSize, true, paler(label.colour())));
        }
        Raster.paint(drawing, image);
    }
}
