package org.lesionnode.analysis;

import java.util.Arrays;
import java.util.Random;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Visits of the simulated patient, without skull and at 2 mm, each with its own pose, shading, noise and extra spots. */
public final class SimulatedVisits {
    /** Places in the template's white matter, clear of the patient's own lesions. */
    public static final Vec3 LEFT_FRONTAL = new Vec3(-22, 36, 8);

    public static final Vec3 RIGHT_PARIETAL = new Vec3(24, -44, 42);
    public static final Vec3 RIGHT_FRONTAL = new Vec3(21, 12, 40);

    private static final double SPOT_RADIUS_MM = 4;
    private static final Mask BRAIN = Shipped.ATLAS.brain().movedBy(SimulatedPatient.POSE);

    private SimulatedVisits() {}

    /** From the template to the world of the visit with this number. */
    public static Affine pose(int number) {
        return SimulatedPatient.POSE.then(motion(number));
    }

    public static Visit visit(int number, Vec3... spots) {
        return new Visit(
                scan(Shipped.PATIENT.flair(), number, 1.9, spots),
                scan(Shipped.PATIENT.t1(), number, 0.65, spots),
                true);
    }

    /** The same shape, with other folds. */
    static Visit stranger() {
        Volume flair = visit(1).flair();
        Grid grid = flair.grid();
        Trilinear reader = new Trilinear(flair);
        return new Visit(
                Volume.of(
                        grid,
                        at -> reader.at(
                                grid.x(at) + wave(grid.y(at)),
                                grid.y(at) + wave(grid.z(at)),
                                grid.z(at) + wave(grid.x(at)))),
                null,
                true);
    }

    private static float wave(int position) {
        return (float) (2.5 * Math.sin(position / 3.0));
    }

    private static Affine motion(int number) {
        return Affine.rotation(new Vec3(0.03, -0.02, 0.04).times(number - 1))
                .withOrigin(new Vec3(1.3, -0.8, 0.7).times(number - 1));
    }

    private static Volume scan(Volume head, int number, double spotGain, Vec3... spots) {
        Grid fine = head.grid();
        Mask brain = Resampling.mask(BRAIN, fine);
        Vec3[] centres = Arrays.stream(spots).map(SimulatedPatient.POSE::apply).toArray(Vec3[]::new);
        Volume painted =
                Volume.of(fine, at -> brain.get(at) ? head.get(at) * gainAt(fine.position(at), centres, spotGain) : 0);
        Volume image = Resampling.shrink(Resampling.linear(painted.movedBy(motion(number)), fine), 2);
        Random random = new Random(number);
        for (int at = 0; at < image.values().length; at++) {
            double shading = 1 + 0.12 * Math.sin(image.grid().position(at).x() / 60 + number);
            image.values()[at] = (float) Math.rint(image.get(at) * shading * (1 + 0.02 * random.nextGaussian()));
        }
        return image;
    }

    private static double gainAt(Vec3 point, Vec3[] centres, double spotGain) {
        for (Vec3 centre : centres) {
            if (centre.distanceTo(point) < SPOT_RADIUS_MM) {
                return spotGain;
            }
        }
        return 1;
    }
}
