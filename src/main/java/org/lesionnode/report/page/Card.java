package org.lesionnode.report.page;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.report.picture.LesionMarks;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.result.LesionOutline;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;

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

    static Card ofResolved(ResultLesion lesion, OutlinedResult shown) {
        SortedMap<Integer, Patch> patches =
                Patch.bySlice(shown.grid(), shown.of(lesion).disappeared().voxels());
        int z = Patch.widest(patches);
        return new Card(
                z,
                List.of(outline(patches, z, Palette.of(ChangeSegment.GONE))),
                titleOf(lesion),
                Palette.INK,
                lines(lesion, "was " + volume(lesion.course().volumeThenMm3()), null));
    }

    static Card of(ResultLesion lesion, OutlinedResult shown) {
        LesionOutline outline = shown.of(lesion);
        int z = outline.slice();
        String size = String.format(Locale.ROOT, "%s, %.1f mm", volume(lesion.volumeMm3()), lesion.longAxisMm());
        return new Card(
                z,
                List.of(outline(Patch.bySlice(shown.grid(), outline.voxels()), z, Palette.of(lesion.location()))),
                titleOf(lesion),
                Palette.INK,
                lines(lesion, size, lesion.cortical()));
    }

    /** A new lesion, or an older one on the slice where it grew most. */
    static Card ofGain(ResultLesion lesion, OutlinedResult shown) {
        LesionOutline outline = shown.of(lesion);
        if (outline.appeared().isEmpty()) {
            Card whole = of(lesion, shown);
            return new Card(
                    whole.z,
                    whole.outlines,
                    whole.title,
                    whole.titleColour,
                    lines(lesion, volume(lesion.volumeMm3()) + ", by a reader", null));
        }
        SortedMap<Integer, Patch> gained =
                Patch.bySlice(shown.grid(), outline.appeared().voxels());
        int z = Patch.widest(gained);
        if (lesion.status() == ChangeStatus.NEW) {
            return new Card(
                    z,
                    List.of(outline(gained, z, Palette.of(ChangeSegment.NEW))),
                    titleOf(lesion),
                    Sheet.NEW,
                    lines(lesion, volume(lesion.volumeMm3()), null));
        }
        return new Card(
                z,
                List.of(
                        outline(Patch.bySlice(shown.grid(), outline.voxels()), z, Palette.of(lesion.location())),
                        outline(gained, z, LesionMarks.GROWTH)),
                lesion.status() == ChangeStatus.ENLARGED
                        ? titleOf(lesion)
                        : "Lesion " + lesion.number() + ", grown in part",
                Palette.INK,
                lines(lesion, Math.round(lesion.course().volumeThenMm3()) + " to " + volume(lesion.volumeMm3()), null));
    }

    private static String titleOf(ResultLesion lesion) {
        ChangeStatus status = lesion.status();
        return "Lesion " + lesion.number() + (status == null ? "" : ", " + Words.of(status));
    }

    private static List<String> lines(ResultLesion lesion, String size, @Nullable Cortical cortical) {
        List<String> lines = new ArrayList<>(List.of(Words.place(lesion), size));
        if (cortical != null) {
            lines.add(cortical.title() + (lesion.locationUncertain() ? ", uncertain" : ""));
        } else if (lesion.locationUncertain()) {
            lines.add(1, "Location uncertain");
        }
        Words.confidence(lesion).ifPresent(lines::add);
        return lines;
    }

    private static CardOutline outline(SortedMap<Integer, Patch> patches, int z, Color colour) {
        return new CardOutline(Objects.requireNonNull(patches.get(z)), colour, false);
    }

    private static String volume(double volumeMm3) {
        return String.format(Locale.ROOT, volumeMm3 < 10 ? "%.1f mm³" : "%.0f mm³", volumeMm3);
    }
}
