package org.lesionnode.registration;

import java.util.List;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/**
 * Rigid registration that favours neither of two images: each is fitted to the other, and the two fits are averaged.
 * Swapping the images gives the inverse.
 */
public final class Halfway {
    private Halfway() {}

    /** An image, and the part of it that is compared. */
    public record Side(Pyramid image, Mask region) {}

    /** From the first image's world to the second's. The start may be off by some 15 degrees. */
    public static Affine search(Side first, Side second, Affine start) {
        Fit forward = registration(first).align(second.image, List.of(start), DegreesOfFreedom.RIGID);
        Fit backward = registration(second).align(first.image, List.of(start.inverse()), DegreesOfFreedom.RIGID);
        return mean(forward.fixedToMoving(), backward.fixedToMoving().inverse());
    }

    /** The same, from a start that is within a few millimetres. */
    public static Affine polish(Side first, Side second, Affine start) {
        Fit forward = registration(first).polish(second.image, start, DegreesOfFreedom.RIGID);
        Fit backward = registration(second).polish(first.image, start.inverse(), DegreesOfFreedom.RIGID);
        return mean(forward.fixedToMoving(), backward.fixedToMoving().inverse());
    }

    /** The rigid motion that, made twice, is the given one, which turns by less than 180 degrees. */
    public static Affine squareRoot(Affine motion) {
        Affine turn = plusIdentity(motion).rigidPart(Vec3.ZERO);
        return turn.withOrigin(plusIdentity(turn).inverse().apply(motion.origin()));
    }

    private static Affine mean(Affine one, Affine other) {
        return squareRoot(other.then(one.inverse())).then(one);
    }

    private static Affine plusIdentity(Affine map) {
        Affine unit = Affine.IDENTITY;
        return new Affine(
                map.xAxis().plus(unit.xAxis()),
                map.yAxis().plus(unit.yAxis()),
                map.zAxis().plus(unit.zAxis()),
                Vec3.ZERO);
    }

    private static LinearRegistration registration(Side fixed) {
        return new LinearRegistration(fixed.image, fixed.region);
    }
}
