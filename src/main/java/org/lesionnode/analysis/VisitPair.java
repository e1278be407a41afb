package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.anatomy.Resemblance;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.DecidedChanges;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.UpdatedMaps;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

/** Two visits in alignment, and how far a comparison of them can be trusted. */
final class VisitPair {
    private static final double LEAST_OVERLAP = 0.5;
    private static final double FULL_OVERLAP = 0.85;
    private static final double SIMILAR_SPACING = 1.25;
    private static final double NOISY_DEVIATION = 0.08;
    /** Three real pairs, two of them with a change of protocol, differ by 0.4 to 1.4 mm. */
    private static final double MOST_DISTORTION_MM = 2;

    private static final Concept DISTORTION = Concept.own("DISTORTION", "Residual displacement between the studies");

    private final VisitRecord earlier;
    private final VisitRecord later;
    private final BrainPair brains;
    private final Resemblance resemblance;

    VisitPair(VisitRecord earlier, VisitRecord later) {
        this.earlier = earlier;
        this.later = later;
        brains = BrainPair.align(earlier.prepared(), later.prepared());
        resemblance = Resemblance.of(brains);
    }

    BrainPair brains() {
        return brains;
    }

    Optional<String> refusal() {
        if (resemblance.overlap() < LEAST_OVERLAP) {
            return Optional.of("The two visits show too little of the same part of the brain to be compared.");
        }
        if (!resemblance.isOnePerson()) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "The sulcal patterns of the two studies do not match (correlation %.2f, at least %.2f is needed)."
                            + " They may be of different people, or an image may be mirrored or have severe artefacts.",
                    resemblance.folds(),
                    Resemblance.LEAST_FOLDS));
        }
        return Optional.empty();
    }

    /** The earlier map lies on the grid of that visit's brain. */
    DecidedChanges decide(Subtraction subtraction, Mask earlierMap, ChangeMethod method) {
        return DecidedChanges.of(
                brains,
                subtraction,
                new UpdatedMaps.Initial(earlierMap, earlier.requireImages().probability()),
                new UpdatedMaps.Initial(
                        later.crop().cut(later.ownMap()), later.requireImages().probability()),
                method);
    }

    List<QualityCheck> checks(Subtraction subtraction) {
        double distortionMm = subtraction.distortionMm();
        return List.of(QualityCheck.measured(
                "Geometry",
                distortionMm <= MOST_DISTORTION_MM,
                String.format(Locale.ROOT, "The two studies differ in shape by %.1f mm", distortionMm),
                "their distortion corrections may differ, or the brain has shifted, which can mimic change",
                Measurement.ofQuality("distortion_mm", DISTORTION, distortionMm, Concept.MILLIMETRE)));
    }

    List<String> warnings(Subtraction subtraction, UpdatedMaps maps, List<QualityCheck> checks) {
        List<String> warnings = new ArrayList<>();
        String packThen = earlier.requireImages().pack();
        String packNow = later.requireImages().pack();
        if (!packThen.isEmpty() && !packNow.isEmpty() && !packThen.equals(packNow)) {
            warnings.add("The visits were analysed by different model packs (" + packThen + " then, " + packNow
                    + " now), whose outlines differ.");
        } else if (earlier.decisions().signed() && !earlier.fingerprint().equals(later.fingerprint())) {
            warnings.add(
                    "The prior was signed off with another version of the model pack or the node, whose outlines may differ.");
        }
        double then = earlier.grid().coarsestSpacingMm();
        double now = later.grid().coarsestSpacingMm();
        if (differ(then, now) || differ(finestSpacingMm(earlier.grid()), finestSpacingMm(later.grid()))) {
            warnings.add("The FLAIRs' voxels differ (" + voxelSize(earlier.grid()) + " then, " + voxelSize(later.grid())
                    + " now): a small lesion may show at one visit only.");
        }
        if (brains.hasThickSlices()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The slices are %.1f mm apart: most small new lesions are missed, and an old one can seem to grow,"
                            + " shrink, appear or disappear with the slice position.",
                    brains.sliceMm()));
        }
        if (subtraction.whiteMatterDeviation() > NOISY_DEVIATION) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Normal white matter differs by %.0f %% between the FLAIRs, from noise, motion or contrast: faint"
                            + " changes are missed.",
                    100 * subtraction.whiteMatterDeviation()));
        }
        if (resemblance.overlap() < FULL_OVERLAP) {
            warnings.add("Only " + (int) (100 * resemblance.overlap())
                    + " % of the brain is seen at both visits; change in the rest is missed.");
        }
        if (maps.uncomparedMm3() >= Change.SMALLEST_MM3) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%.0f mm3 of lesion lie where the other visit shows no brain. They were not compared, and do not"
                            + " count as change.",
                    maps.uncomparedMm3()));
        }
        checks.stream()
                .filter(check -> !check.passed())
                .map(QualityCheck::verdict)
                .forEach(warnings::add);
        return warnings;
    }

    private static boolean differ(double one, double other) {
        return Math.max(one, other) > SIMILAR_SPACING * Math.min(one, other);
    }

    private static double finestSpacingMm(Grid grid) {
        return Math.min(grid.spacingMm(0), Math.min(grid.spacingMm(1), grid.spacingMm(2)));
    }

    private static String voxelSize(Grid grid) {
        return String.format(
                Locale.ROOT, "%.1f x %.1f x %.1f mm", grid.spacingMm(0), grid.spacingMm(1), grid.spacingMm(2));
    }
}
