package org.lesionnode.report.page;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Grid;

/** Whole slices from one end of the brain to the other. They show what was analysed even when nothing was found. */
record SliceOverview(Sheet sheet, Grid grid, Overlay overlay) {
    static final double ROW_HEIGHT = 150;

    private static final int IN_A_ROW = 4;
    private static final double BETWEEN = 3;

    void draw(int rows) {
        sheet.title("Overview", "the FLAIR as it was analysed");
        List<Integer> slices = slices(Math.min(grid.nz(), rows * IN_A_ROW));
        double top = sheet.y();
        double step = (sheet.width() + BETWEEN) / IN_A_ROW;
        for (int at = 0; at < slices.size(); at++) {
            int row = at / IN_A_ROW;
            Rectangle2D place = new Rectangle2D.Double(
                    Sheet.MARGIN + at % IN_A_ROW * step, top + row * ROW_HEIGHT, step - BETWEEN, ROW_HEIGHT - BETWEEN);
            picture(slices.get(at), place);
            sheet.filledTo(place.getMaxY());
        }
    }

    /** The head's middle is cut into as many parts; each gives its slice with most lesion, or else its central one. */
    private List<Integer> slices(int count) {
        List<Integer> head = overlay.greys().headSlices();
        int length = head.size() < count ? grid.nz() : head.size();
        int margin = Math.min(length / 5, (length - count) / 2);
        int first = (head.size() < count ? 0 : head.get(0)) + margin;
        int span = length - 2 * margin;
        return IntStream.range(0, count)
                .mapToObj(part -> {
                    int from = first + part * span / count;
                    int to = first + (part + 1) * span / count;
                    return IntStream.range(from, to)
                            .boxed()
                            .max(Comparator.comparingInt(overlay.marks()::loadOf)
                                    .thenComparingInt(z -> -Math.abs(2 * z - from - to)))
                            .orElseThrow();
                })
                .toList();
    }

    private void picture(int z, Rectangle2D place) {
        View view = Thumbnail.framing(grid, z, overlay.greys().head(), 1.15, 0, place);
        BufferedImage image =
                overlay.marks().upright(overlay.greys().of(view), view, 2, 6.5 * Thumbnail.PIXELS_PER_POINT);
        Thumbnail.draw(sheet.drawing, place, image, view, overlay.numberOf(z));
    }
}
