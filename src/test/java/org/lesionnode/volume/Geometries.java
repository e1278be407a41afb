package org.lesionnode.volume;

import java.util.Random;

/** Random geometries, half of them at the right angles and half turns where formulas break down. */
final class Geometries {
    private Geometries() {}

    static Vec3 point(Random random, double reachMm) {
        return new Vec3(random.nextDouble(-1, 1), random.nextDouble(-1, 1), random.nextDouble(-1, 1)).times(reachMm);
    }

    static Affine turn(Random random) {
        Affine turn = Affine.IDENTITY;
        for (int axis = 0; axis < 3; axis++) {
            turn = turn.then(Affine.rotation(Affine.IDENTITY.axis(axis).times(random.nextInt(4) * Math.PI / 2)));
        }
        double[] tilts = {0, 0, 1e-4, 1e-2, 2};
        return turn.then(Affine.rotation(point(random, tilts[random.nextInt(tilts.length)])));
    }

    static Volume volume(Random random) {
        double handedness = random.nextBoolean() ? 1 : -1;
        Affine toWorld = Affine.scaling(
                        random.nextDouble(0.2, 2), random.nextDouble(0.2, 2), handedness * random.nextDouble(0.5, 8))
                .then(turn(random))
                .withOrigin(point(random, 300));
        Volume volume =
                Volume.zeros(new Grid(random.nextInt(1, 12), random.nextInt(1, 12), random.nextInt(1, 12), toWorld));
        for (int at = 0; at < volume.values().length; at++) {
            volume.values()[at] = (float) (1000 * random.nextGaussian());
        }
        return volume;
    }

    /** The largest difference between any two of their columns. */
    static double distance(Affine one, Affine other) {
        double largest = one.origin().distanceTo(other.origin());
        for (int axis = 0; axis < 3; axis++) {
            largest = Math.max(largest, one.axis(axis).distanceTo(other.axis(axis)));
        }
        return largest;
    }
}
