package org.lesionnode.registration;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Vec3;

class HalfwayTest {
    private static final Affine MOTION =
            Affine.rotation(new Vec3(0.4, -0.9, 0.2)).withOrigin(new Vec3(12, -7, 30));
    private static final Vec3 POINT = new Vec3(50, -20, 35);

    @Test
    void halfOfAMotionMadeTwiceIsTheMotion() {
        Affine half = Halfway.squareRoot(MOTION);

        assertThat(half.then(half).apply(POINT).distanceTo(MOTION.apply(POINT))).isLessThan(1e-9);
    }

    @Test
    void bothVisitsReachTheSamePlaceWhicheverIsFirst() {
        Vec3 fromFirst = Halfway.squareRoot(MOTION).apply(POINT);
        Vec3 fromSecond = Halfway.squareRoot(MOTION.inverse()).apply(MOTION.apply(POINT));

        assertThat(fromFirst.distanceTo(fromSecond)).isLessThan(1e-9);
    }
}
