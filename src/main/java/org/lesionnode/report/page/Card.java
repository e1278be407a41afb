package org.lesionnode.report.page;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.report.picture.LesionMarks;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Grid;

/**
 * One lesion to show: a slice, what to outline on it, and a caption.
 *
 * @param outlines the picture is centred on the last
 */
record Card(int z, List<CardOutline> outlines, String title, Color titleColour, List<String> lines) {
    record CardOutline(Patch patch, Color colour, boolean dashed) {}

    Rectangle centre() {
        return outlines.get(outlines.size() - 1).patch().bounds();
    }

    /** Outlines the view's picture, and turns it upright. */
    BufferedImage outlined(BufferedImage image, View view) {
        outlines.forEach(outline -> outline.patch().outline(image, view, outline.colour(), 2, outline.dashed()));
        return Upright.of(view.grid()).turned(image);
    }

    static Card ofPossible(Blob spot) {
        SortedMap<Integer, Patch> patches = Patch.bySlice(spot.grid(), spot.voxels());
        int z = Patch.widest(patches);
        return new Card(
                z,
                List.of(new CardOutline(Objects.requireNonNull(patches.get(z)), LesionMarks.GROWTH, true)),
                "Possibly new",
                Palette.MUTED,
                List.of(volume(spot.volumeMm3())));
    }

    static Card ofResolved(TrackedLesion lesion, Change change, Content content) {
        SortedMap<Integer, Patch> patches = Patch.bySlice(change.grid(), lesion.voxels());
        int z = Patch.widest(patches);
        return new Card(
                z,
                List.of(outline(patches, z, Palette.of(ChangeSegment.GONE))),
                "Lesion " + content.numberOf(lesion) + ", resolved",
                Palette.INK,
                lines(
                        Sentences.place(lesion.location(), lesion.side()),
                        "was " + volume(lesion.volumeThenMm3()),
                        lesion.locationUncertain(),
                        null));
    }

    static Card of(Lesion lesion, Content content) {
        Grid grid = lesion.blob().grid();
        int z = grid.z(lesion.blob().markerVoxel());
        Cortical cortical = lesion.cortical();
        String status = content.change()
                .flatMap(change -> change.of(lesion))
                .map(tracked -> ", " + Sentences.lowerCase(tracked.status().title()))
                .orElse("");
        String place = Sentences.place(lesion.location(), lesion.side());
        String size = String.format(Locale.ROOT, "%s, %.1f mm", volume(volumeOf(lesion, content)), lesion.longAxisMm());
        return new Card(
                z,
                List.of(outline(Patch.bySlice(grid, lesion.blob().voxels()), z, Palette.of(lesion.location()))),
                "Lesion " + content.numberOf(lesion) + status,
                Palette.INK,
                lines(place, size, lesion.locationUncertain(), cortical));
    }

    /** A new lesion, or an older one on the slice where it grew most. */
    static Card of(TrackedLesion lesion, Change change, Content content) {
        SortedMap<Integer, Patch> gained =
                Patch.bySlice(change.grid(), lesion.voxels().filter(change.appeared()::get));
        int z = Patch.widest(gained);
        boolean mixed = lesion.status() != ChangeStatus.NEW && lesion.status() != ChangeStatus.ENLARGED;
        String title = "Lesion %s, %s"
                .formatted(
                        content.numberOf(lesion),
                        mixed
                                ? "grown in part"
                                : Sentences.lowerCase(lesion.status().title()));
        String place = Sentences.place(lesion.location(), lesion.side());
        boolean uncertain = lesion.locationUncertain();
        if (lesion.status() == ChangeStatus.NEW) {
            List<CardOutline> outline = List.of(outline(gained, z, Palette.of(ChangeSegment.NEW)));
            return new Card(z, outline, title, Sheet.NEW, lines(place, volume(lesion.volumeNowMm3()), uncertain, null));
        }
        SortedMap<Integer, Patch> now = Patch.bySlice(
                change.grid(),
                lesion.voxels().filter(at -> !change.disappeared().get(at)));
        return new Card(
                z,
                List.of(outline(now, z, Palette.of(lesion.location())), outline(gained, z, LesionMarks.GROWTH)),
                title,
                Palette.INK,
                lines(
                        place,
                        Math.round(lesion.volumeThenMm3()) + " to " + volume(lesion.volumeNowMm3()),
                        uncertain,
                        null));
    }

    /** A lesion has one volume on the page. */
    private static double volumeOf(Lesion own, Content content) {
        return content.change()
                .flatMap(change -> change.of(own))
                .filter(tracked -> tracked.lesionNumbers().size() == 1)
                .map(TrackedLesion::volumeNowMm3)
                .orElse(own.volumeMm3());
    }

    // The row has room for three.
    private static List<String> lines(String place, String size, boolean uncertain, @Nullable Cortical cortical) {
        if (cortical != null) {
            return List.of(place, size, cortical.title() + (uncertain ? ", uncertain" : ""));
        }
        return uncertain ? List.of(place, "Location uncertain", size) : List.of(place, size);
    }

    private static CardOutline outline(SortedMap<Integer, Patch> patches, int z, Color colour) {
        return new CardOutline(Objects.requireNonNull(patches.get(z)), colour, false);
    }

    private static String volume(double volumeMm3) {
        return String.format(Locale.ROOT, volumeMm3 < 10 ? "%.1f mm³" : "%.0f mm³", volumeMm3);
    }
}
