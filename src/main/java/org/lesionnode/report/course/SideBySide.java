package org.lesionnode.report.course;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Greys;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** One slice three times: then, now, and now with the change outlined. */
final class SideBySide {
    private static final double SLICE_PIXEL_MM = 0.5;
    private static final double CLOSE_PIXEL_MM = 0.3;
    private static final int CLOSE_PIXELS = 170;
    private static final int GAP_PIXELS = 4;
    private static final double KEY_SLICES_APART_MM = 8;
    private static final int MARGIN_VOXELS = 8;
    private static final Style CAPTION = new Style(14, true, Color.WHITE);

    private final Change change;
    private final Grid grid;
    private final Affine toShown;
    private final Greys then;
    private final Greys now;
    private final Map<ChangeSegment, SortedMap<Integer, Patch>> patches = new EnumMap<>(ChangeSegment.class);

    /** Both FLAIRs lie in the world of the change, and are zero outside the brain. */
    SideBySide(Change change, Volume earlier, Volume later) {
        this.change = change;
        Volume ordered = Resampling.nearest(later, ReadingOrder.of(change.grid()));
        Crop crop = Crop.around(ordered.above(0), MARGIN_VOXELS);
        grid = crop.box();
        toShown = change.grid().toWorld().then(grid.toWorld().inverse());
        then = new Greys(Resampling.linear(earlier, grid));
        now = new Greys(crop.cut(ordered));
        for (ChangeSegment segment : ChangeSegment.values()) {
            patches.put(segment, bySlice(change.mask(segment).voxels()));
        }
    }

    /** Around the lesion's change, on the slice that shows most of it. */
    BufferedImage closeUp(TrackingId id) {
        TrackedLesion lesion = change.lesions().stream()
                .filter(each -> each.id().equals(id))
                .findFirst()
                .orElseThrow();
        boolean gained = lesion.appearedMm3() >= lesion.disappearedMm3();
        SortedMap<Integer, Patch> changed =
                bySlice(lesion.voxels().filter(gained ? change.appeared()::get : change.disappeared()::get));
        int z = changed.isEmpty() ? grid.nz() / 2 : Patch.widest(changed);
        Rectangle place = changed.containsKey(z) ? changed.get(z).bounds() : new Rectangle(grid.nx(), grid.ny());
        double extentMm = Math.max(place.width * grid.spacingMm(0), place.height * grid.spacingMm(1));
        double pixelMm = Math.max(CLOSE_PIXEL_MM, 1.3 * extentMm / CLOSE_PIXELS);
        return panels(
                View.around(grid, z, place.getCenterX(), place.getCenterY(), pixelMm, CLOSE_PIXELS, CLOSE_PIXELS));
    }

    /** The slices with most change, and then with most lesion, well apart and in their order. */
    List<BufferedImage> keySlices(int most) {
        List<Integer> chosen = new ArrayList<>();
        IntStream.range(0, grid.nz())
                .boxed()
                .filter(z -> load(z, ChangeSegment.values()) > 0)
                .sorted(Comparator.comparingInt(
                                (Integer z) -> load(z, ChangeSegment.NEW, ChangeSegment.ENLARGED, ChangeSegment.GONE))
                        .thenComparingInt(z -> load(z, ChangeSegment.STABLE))
                        .reversed())
                .forEach(z -> {
                    if (chosen.stream()
                            .allMatch(other -> Math.abs(z - other) * grid.spacingMm(2) >= KEY_SLICES_APART_MM)) {
                        chosen.add(z);
                    }
                });
        return (chosen.isEmpty() ? List.of(grid.nz() / 2) : chosen)
                .stream()
                        .limit(most)
                        .sorted()
                        .map(z -> panels(View.whole(grid, z, SLICE_PIXEL_MM)))
                        .toList();
    }

    private int load(int z, ChangeSegment... segments) {
        return Arrays.stream(segments)
                .flatMap(segment -> on(z, segment).stream())
                .mapToInt(Patch::size)
                .sum();
    }

    private Optional<Patch> on(int z, ChangeSegment segment) {
        return Optional.ofNullable(patches.get(segment)).map(bySlice -> bySlice.get(z));
    }

    private BufferedImage panels(View view) {
        BufferedImage marked = now.of(view);
        for (ChangeSegment segment : Projections.LOWEST_FIRST) {
            on(view.z(), segment).ifPresent(patch -> patch.outline(marked, view, Palette.of(segment), 1));
        }
        List<BufferedImage> panels = List.of(then.of(view), now.of(view), marked);
        int step = view.columns() + GAP_PIXELS;
        BufferedImage image = Raster.black(panels.size() * step - GAP_PIXELS, view.rows());
        Drawing drawing = new Drawing(image.getWidth(), image.getHeight());
        for (int at = 0; at < panels.size(); at++) {
            drawing.picture(panels.get(at), new Rectangle2D.Double(at * step, 0, view.columns(), view.rows()));
            drawing.rimmedTextAround(List.of("then", "now", "change").get(at), at * step + 28, 15, CAPTION);
        }
        drawing.rimmedTextAround(view.sideways(-1), 10, view.rows() - 6, CAPTION);
        drawing.rimmedTextAround(view.sideways(1), view.columns() - 10, view.rows() - 6, CAPTION);
        Raster.paint(drawing, image);
        return image;
    }

    private SortedMap<Integer, Patch> bySlice(IntStream voxels) {
        Grid whole = change.grid();
        return Patch.bySlice(grid, voxels.flatMap(voxel -> {
            Vec3 at = toShown.apply(whole.x(voxel), whole.y(voxel), whole.z(voxel));
            int x = (int) Math.round(at.x());
            int y = (int) Math.round(at.y());
            int z = (int) Math.round(at.z());
            return grid.contains(x, y, z) ? IntStream.of(grid.index(x, y, z)) : IntStream.empty();
        }));
    }
}
