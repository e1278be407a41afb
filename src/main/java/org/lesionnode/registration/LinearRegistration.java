package org.lesionnode.registration;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.lesionnode.registration.Pyramid.Level;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Vec3;

/** Aligns images to one fixed image by mutual information, coarse to fine, from the best of many starts. */
final class LinearRegistration {
    private static final int FINALISTS = 3;
    private static final double NUDGE = 1e-4;

    private final Vec3 centre;
    private final Map<Level, Samples> samples = new EnumMap<>(Level.class);

    /** Compares the images inside {@code region} only, which lies in the fixed image's world on any grid. */
    LinearRegistration(Pyramid fixed, Mask region) {
        centre = Morphology.boundingBox(region, 0).centre();
        for (Level level : Level.values()) {
            samples.put(level, Samples.draw(fixed.at(level), region, centre, level.samples));
        }
    }

    /** Each start is a guess at {@link Fit#fixedToMoving}. */
    Fit align(Pyramid moving, List<Affine> starts, DegreesOfFreedom freedom) {
        List<Fit> rough =
                Parallel.map(starts.size(), at -> refine(moving, Level.COARSE, starts.get(at), DegreesOfFreedom.RIGID));
        Fit best = rough.stream()
                .sorted(Comparator.comparingDouble(Fit::merit).reversed())
                .limit(FINALISTS)
                .map(fit -> refine(moving, Level.MEDIUM, fit.fixedToMoving(), freedom))
                .max(Comparator.comparingDouble(Fit::merit))
                .orElseThrow();
        return refine(moving, Level.FINE, best.fixedToMoving(), freedom);
    }

    /** Improves a map that is already within a few millimetres. */
    Fit polish(Pyramid moving, Affine start, DegreesOfFreedom freedom) {
        return refine(
                moving, Level.FINE, refine(moving, Level.MEDIUM, start, freedom).fixedToMoving(), freedom);
    }

    private Fit refine(Pyramid moving, Level level, Affine start, DegreesOfFreedom freedom) {
        var metric = new MutualInformation(Objects.requireNonNull(samples.get(level)), moving.at(level));
        Affine fromCentre = Affine.translation(centre).then(start);
        RealVector best = QuasiNewton.maximise(
                parameters -> slope(metric, freedom, parameters.toArray(), fromCentre),
                freedom.parameters,
                level.spacingMm,
                level.toleranceMm);
        Affine map = freedom.toMap(best.toArray()).then(fromCentre);
        MutualInformation.Evaluation score = metric.score(map);
        return new Fit(Affine.translation(centre.times(-1)).then(map), score.nats(), score.overlap());
    }

    // The chain rule; how the map changes with each parameter is found by nudging it.
    private static QuasiNewton.Slope slope(
            MutualInformation metric, DegreesOfFreedom freedom, double[] values, Affine start) {
        Affine map = freedom.toMap(values).then(start);
        MutualInformation.Evaluation score = metric.score(map);
        double[] gradient = new double[values.length];
        for (int parameter = 0; parameter < values.length; parameter++) {
            double[] nudged = values.clone();
            nudged[parameter] += NUDGE;
            gradient[parameter] =
                    (dot(freedom.toMap(nudged).then(start), score.gradient()) - dot(map, score.gradient())) / NUDGE;
        }
        return new QuasiNewton.Slope(score.nats(), new ArrayRealVector(gradient, false));
    }

    private static double dot(Affine a, Affine b) {
        return a.xAxis().dot(b.xAxis())
                + a.yAxis().dot(b.yAxis())
                + a.zAxis().dot(b.zAxis())
                + a.origin().dot(b.origin());
    }
}
