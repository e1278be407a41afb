package org.lesionnode.registration;

import java.util.ArrayList;
import java.util.List;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Linear registration of a head that may lie anywhere in its image, and be turned by 40 degrees or so. */
public final class HeadRegistration {
    private static final double CRANIUM_HEIGHT_MM = 110;
    private static final double TURN = Math.toRadians(24);

    private final LinearRegistration registration;
    private final Vec3 fixedCentre;

    public HeadRegistration(Pyramid fixed, Mask region) {
        registration = new LinearRegistration(fixed, region);
        fixedCentre = craniumCentre(fixed.coarsest());
    }

    /** Another image of the same head. The headers are one start, since most patients lie still. */
    public Fit rigid(Pyramid moving) {
        List<Affine> starts = starts(moving, 1);
        starts.add(0, Affine.IDENTITY);
        return registration.align(moving, starts, DegreesOfFreedom.RIGID);
    }

    /** Another head, whose size against the fixed one is near one of {@code sizes}. */
    public Fit affine(Pyramid moving, double... sizes) {
        return registration.align(moving, starts(moving, sizes), DegreesOfFreedom.AFFINE);
    }

    public Fit polish(Pyramid moving, Affine start) {
        return registration.polish(moving, start, DegreesOfFreedom.AFFINE);
    }

    private List<Affine> starts(Pyramid moving, double... sizes) {
        Affine shift = Affine.translation(craniumCentre(moving.coarsest()).minus(fixedCentre));
        List<Vec3> turns = new ArrayList<>(List.of(Vec3.ZERO));
        for (int axis = 0; axis < 3; axis++) {
            turns.add(Affine.IDENTITY.axis(axis).times(TURN));
            turns.add(Affine.IDENTITY.axis(axis).times(-TURN));
        }
        for (int signs = 0; signs < 8; signs++) {
            turns.add(new Vec3((signs & 1) - 0.5, (signs >> 1 & 1) - 0.5, (signs >> 2) - 0.5).times(1.5 * TURN));
        }
        List<Affine> starts = new ArrayList<>();
        for (double size : sizes) {
            for (Vec3 turn : turns) {
                starts.add(Affine.scaling(size, size, size)
                        .then(Affine.rotation(turn))
                        .about(fixedCentre)
                        .then(shift));
            }
        }
        return starts;
    }

    // Only the top of the head counts, so that a neck in view or a missing face does not move it.
    private static Vec3 craniumCentre(Volume image) {
        Grid grid = image.grid();
        Intensities all = Intensities.of(image, index -> true);
        double air = all.percentile(2);
        Mask head = Components.largest(image.above(air + 0.2 * (all.percentile(99) - air)));
        List<Vec3> points = head.voxels().mapToObj(grid::position).toList();
        double top = points.stream().mapToDouble(Vec3::z).max().orElse(0);
        List<Vec3> cranium = points.stream()
                .filter(point -> point.z() > top - CRANIUM_HEIGHT_MM)
                .toList();
        return cranium.isEmpty()
                ? grid.centre()
                : cranium.stream().reduce(Vec3.ZERO, Vec3::plus).times(1.0 / cranium.size());
    }
}
