package org.lesionnode.registration;

import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Vec3;

/** How a linear registration may move an image. Each parameter is scaled to about a millimetre at the cortex. */
enum DegreesOfFreedom {
    RIGID(6),
    AFFINE(12);

    private static final double BRAIN_RADIUS_MM = 50;

    final int parameters;

    DegreesOfFreedom(int parameters) {
        this.parameters = parameters;
    }

    Affine toMap(double[] values) {
        Vec3 stretch = triple(values, 6).times(1 / BRAIN_RADIUS_MM);
        Vec3 shear = triple(values, 9).times(1 / BRAIN_RADIUS_MM);
        Affine shape = new Affine(
                new Vec3(StrictMath.exp(stretch.x()), shear.z(), shear.y()),
                new Vec3(shear.z(), StrictMath.exp(stretch.y()), shear.x()),
                new Vec3(shear.y(), shear.x(), StrictMath.exp(stretch.z())),
                Vec3.ZERO);
        return shape.then(Affine.rotation(triple(values, 3).times(1 / BRAIN_RADIUS_MM)))
                .withOrigin(triple(values, 0));
    }

    private Vec3 triple(double[] values, int first) {
        return first < parameters ? new Vec3(values[first], values[first + 1], values[first + 2]) : Vec3.ZERO;
    }
}
