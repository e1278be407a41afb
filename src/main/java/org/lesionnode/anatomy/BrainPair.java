package org.lesionnode.anatomy;

import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.registration.Halfway;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * Two visits' brains in the space halfway between them, where both are interpolated alike (Schmidt et al. 2019, section
 * 3.3). That space is upright, as MNI space is.
 */
public record BrainPair(Placed earlier, Placed later) {
    private static final double THICK_SLICE_MM = 4.5;

    /** The motion starts in the world of the brain's FLAIR. */
    public record Placed(PreparedBrain brain, Affine toHalfway) {
        /** The prepared FLAIR as it lies in the halfway space. */
        public Volume flair() {
            return brain.flair().movedBy(toHalfway);
        }
    }

    /** The filled T1s lead, if both visits have one. The FLAIRs have the last word, since it is they that are subtracted. */
    public static BrainPair align(PreparedBrain earlier, PreparedBrain later) {
        Halfway.Side earlierT1 = earlier.filledT1();
        Halfway.Side laterT1 = later.filledT1();
        Affine motion = earlierT1 == null || laterT1 == null
                ? Halfway.search(earlier.filledFlair(), later.filledFlair(), Affine.IDENTITY)
                : Halfway.polish(
                        earlier.filledFlair(),
                        later.filledFlair(),
                        Halfway.search(earlierT1, laterT1, Affine.IDENTITY));
        Affine half = Halfway.squareRoot(motion);
        return new BrainPair(
                new Placed(earlier, earlier.scanned().flairToMni().then(half)),
                new Placed(later, later.scanned().flairToMni().then(half.inverse())));
    }

    /** From the world of the earlier FLAIR to that of the later. */
    public Affine earlierToLater() {
        return earlier.toHalfway.then(later.toHalfway.inverse());
    }

    /** The distance between the slices of the coarser FLAIR. */
    public double sliceMm() {
        return Math.max(
                earlier.flair().grid().coarsestSpacingMm(), later.flair().grid().coarsestSpacingMm());
    }

    /** Whether a slice holds so much that its place alone makes spots come and go. */
    public boolean hasThickSlices() {
        return sliceMm() > THICK_SLICE_MM;
    }

    /** Cubic voxels over the part of the halfway space that both brains' boxes share. */
    public Grid grid(double spacingMm) {
        List<List<Vec3>> boxes =
                Stream.of(earlier, later).map(BrainPair::corners).toList();
        double[] low = new double[3];
        int[] size = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            double from = Math.max(least(boxes.get(0), axis, 1), least(boxes.get(1), axis, 1));
            double to = -Math.max(least(boxes.get(0), axis, -1), least(boxes.get(1), axis, -1));
            low[axis] = Math.floor(from / spacingMm) * spacingMm;
            size[axis] = Math.max(1, (int) ((to - low[axis]) / spacingMm));
        }
        return Grid.upright(size[0], size[1], size[2], spacingMm, new Vec3(low[0], low[1], low[2]));
    }

    private static List<Vec3> corners(Placed placed) {
        ScannedBrain brain = placed.brain.scanned();
        return brain.regions()
                .grid()
                .movedBy(brain.flairToMni().inverse().then(placed.toHalfway))
                .corners();
    }

    private static double least(List<Vec3> points, int axis, int sign) {
        return points.stream()
                .mapToDouble(point -> sign * point.get(axis))
                .min()
                .orElseThrow();
    }
}
