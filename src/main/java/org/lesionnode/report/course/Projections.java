package org.lesionnode.report.course;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.canvas.Drawing;
import org.lesionnode.report.canvas.Raster;
import org.lesionnode.report.canvas.Style;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Maximum intensity projections of the change labels in three planes (Schmidt et al. 2019, section 4.4). */
final class Projections {
    /** Change covers what is stable, or a large old lesion would hide it. */
    static final List<ChangeSegment> LOWEST_FIRST =
            List.of(ChangeSegment.STABLE, ChangeSegment.GONE, ChangeSegment.ENLARGED, ChangeSegment.NEW);

    /** Holds any brain in MNI space. Its axes run to the left, the back and the feet, as a picture's do. */
    private static final Grid UPRIGHT =
            new Grid(170, 206, 180, Affine.scaling(-1, -1, -1).withOrigin(new Vec3(85, 86, 96)));

    private static final int PIXELS_PER_MM = 2;
    private static final double TOP = 14;
    private static final double FOOT = 18;
    /** A ray through this much brain is mid-grey. */
    private static final double THICKNESS_MM = 170;

    private static final Style TEXT = new Style(7.5, false, Color.WHITE);

    private record Projection(String name, int across, int down, String left, String right) {}

    private static final List<Projection> PLANES = List.of(
            new Projection("Sagittal", 1, 2, "A", "P"),
            new Projection("Coronal", 0, 2, "R", "L"),
            new Projection("Axial", 0, 1, "R", "L"));

    private Projections() {}

    /** @param brain positive inside the brain, in the world of the change */
    static BufferedImage of(Change change, Volume brain, Affine toMni) {
        Volume ranks = Volume.zeros(change.grid());
        for (int rank = 1; rank <= LOWEST_FIRST.size(); rank++) {
            int value = rank;
            change.mask(LOWEST_FIRST.get(rank - 1)).voxels().forEach(voxel -> ranks.values()[voxel] = value);
        }
        Volume labels = Resampling.nearest(ranks.movedBy(toMni), UPRIGHT);
        Volume inside = Resampling.nearest(brain.movedBy(toMni), UPRIGHT);
        int width =
                PLANES.stream().mapToInt(plane -> UPRIGHT.size(plane.across)).sum();
        Drawing drawing = new Drawing(width, TOP + UPRIGHT.ny() + FOOT);
        drawing.box(0, 0, drawing.width(), drawing.height(), Color.BLACK);
        double x = 0;
        for (Projection plane : PLANES) {
            int across = UPRIGHT.size(plane.across);
            int down = UPRIGHT.size(plane.down);
            double y = TOP + (UPRIGHT.ny() - down) / 2.0;
            drawing.picture(projected(labels, inside, plane), new Rectangle2D.Double(x, y, across, down));
            drawing.textAround(plane.left + "    " + plane.name + "    " + plane.right, x + across / 2.0, 11, TEXT);
            x += across;
        }
        legend(drawing);
        return Raster.of(drawing, PIXELS_PER_MM * width);
    }

    private static BufferedImage projected(Volume labels, Volume inside, Projection plane) {
        int through = 3 - plane.across - plane.down;
        BufferedImage image = Raster.black(UPRIGHT.size(plane.across), UPRIGHT.size(plane.down));
        for (int row = 0; row < image.getHeight(); row++) {
            for (int column = 0; column < image.getWidth(); column++) {
                int voxel = column * UPRIGHT.stride(plane.across) + row * UPRIGHT.stride(plane.down);
                int highest = 0;
                int thickness = 0;
                for (int step = 0; step < UPRIGHT.size(through); step++, voxel += UPRIGHT.stride(through)) {
                    highest = Math.max(highest, (int) labels.get(voxel));
                    thickness += inside.get(voxel) > 0 ? 1 : 0;
                }
                int grey = 0x010101 * (int) (110 * Math.sqrt(thickness / THICKNESS_MM));
                image.setRGB(
                        column,
                        row,
                        highest == 0
                                ? grey
                                : Palette.of(LOWEST_FIRST.get(highest - 1)).getRGB());
            }
        }
        return image;
    }

    private static void legend(Drawing drawing) {
        double baseline = drawing.height() - 6;
        double x = 8;
        for (ChangeSegment segment : ChangeSegment.values()) {
            drawing.box(x, baseline - 5.5, 6, 6, Palette.of(segment));
            x = drawing.text(segment.title(), x + 9, baseline, TEXT) + 10;
        }
        drawing.textEndingAt(Findings.DISCLAIMER, drawing.width() - 8, baseline, TEXT);
    }
}
