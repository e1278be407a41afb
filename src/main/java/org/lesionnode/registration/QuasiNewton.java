package org.lesionnode.registration;

import java.util.function.Function;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * BFGS ascent from zero. Unlike a library's line search it bounds each step, so that an image cannot leap out of the
 * basin that it starts in.
 */
final class QuasiNewton {
    private static final int MAX_EVALUATIONS = 120;

    private QuasiNewton() {}

    record Slope(double value, RealVector gradient) {}

    static RealVector maximise(Function<RealVector, Slope> function, int size, double longestStep, double tolerance) {
        RealVector position = new ArrayRealVector(size);
        Slope here = function.apply(position);
        if (!(here.gradient.getNorm() > 0)) {
            return position;
        }
        RealMatrix curvature =
                MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.5 * longestStep / here.gradient.getNorm());
        RealVector step = curvature.operate(here.gradient);
        for (int count = 0; count < MAX_EVALUATIONS && step.getNorm() > tolerance; count++) {
            step = step.mapMultiply(Math.min(1, longestStep / step.getNorm()));
            Slope there = function.apply(position.add(step));
            // The value jumps as samples cross the image's border, so a short step is judged by the slopes at its ends.
            boolean rose = step.getNorm() < longestStep / 2
                    ? step.dotProduct(here.gradient.add(there.gradient)) > 0
                    : there.value > here.value;
            if (rose) {
                curvature = updated(curvature, step, here.gradient.subtract(there.gradient));
                position = position.add(step);
                here = there;
                step = curvature.operate(here.gradient);
            } else {
                step = step.mapMultiply(0.35);
            }
        }
        return position;
    }

    private static RealMatrix updated(RealMatrix inverseHessian, RealVector step, RealVector fall) {
        double agreement = step.dotProduct(fall);
        if (agreement <= 1e-12) {
            return inverseHessian.scalarMultiply(2);
        }
        RealMatrix projection = MatrixUtils.createRealIdentityMatrix(step.getDimension())
                .subtract(step.outerProduct(fall).scalarMultiply(1 / agreement));
        return projection
                .multiply(inverseHessian)
                .multiplyTransposed(projection)
                .add(step.outerProduct(step).scalarMultiply(1 / agreement));
    }
}
