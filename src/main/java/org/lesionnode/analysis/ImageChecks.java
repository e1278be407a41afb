package org.lesionnode.analysis;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Alignment;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.anatomy.Coverage;
import org.lesionnode.anatomy.Ghosting;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Whether the images are what they are given as, and how far they can be trusted. */
final class ImageChecks {
    private static final double THICK_SLICE_MM = 3.5;
    private static final double BRIGHTEST_CSF = 1.1;
    private static final double DARKEST_CORTEX = 0.82;
    private static final double BRIGHTEST_T1_CORTEX = 0.95;
    private static final double LARGEST_TURN_DEGREES = 50;
    private static final double NOISY_SHARE = 0.1;
    private static final double GHOSTING_SHARE = 0.03;
    /** The median size of the difference of two samples of Gaussian noise, in standard deviations. */
    private static final double MEDIAN_STEP = 0.954;

    private final Atlas atlas;
    private final Alignment alignment;

    ImageChecks(Atlas atlas, Alignment alignment) {
        this.atlas = atlas;
        this.alignment = alignment;
    }

    /** Refuses an image with another sequence's contrast. */
    List<QualityCheck> of(AlignedHead head, Brain brain) {
        Levels flair = levels(brain.flair(), brain);
        if (flair.csf > BRIGHTEST_CSF * flair.white) {
            throw new UnusableInputException("The image given as FLAIR has bright CSF, as a T2 has");
        }
        if (flair.grey < DARKEST_CORTEX * flair.white) {
            throw new UnusableInputException(
                    "The image given as FLAIR has cortex darker than white matter, as a T1 has");
        }
        Levels t2 = brain.t2() == null ? null : levels(brain.t2(), brain);
        if (t2 != null && t2.csf < t2.white) {
            throw new UnusableInputException("The image given as T2 has dark CSF, as a FLAIR or a T1 has");
        }
        return Stream.concat(
                        Stream.of(fit(head), coverage(head), thickness(head), noise(head, brain, flair.white)),
                        Ghosting.of(head, brain, flair.white).stream().mapToObj(ImageChecks::motion))
                .toList();
    }

    boolean lacksT1Contrast(Brain brain) {
        if (brain.t1() == null) {
            return false;
        }
        Levels t1 = levels(brain.t1(), brain);
        if (t1.grey < DARKEST_CORTEX * t1.white) {
            return false;
        }
        Levels flair = levels(brain.flair(), brain);
        return t1.grey / t1.white > Math.min(BRIGHTEST_T1_CORTEX, flair.grey / flair.white - 0.01);
    }

    private QualityCheck fit(AlignedHead head) {
        Affine turn = head.flairToMni();
        double cosine = (turn.xAxis().x() + turn.yAxis().y() + turn.zAxis().z() - 1) / 2;
        double degrees = Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, cosine))));
        if (degrees > LARGEST_TURN_DEGREES) {
            return new QualityCheck(
                    "Alignment",
                    false,
                    String.format(
                            Locale.ROOT,
                            "The head lies %.0f degrees from the axes in its header, which may be wrong: left and right are in doubt.",
                            degrees));
        }
        boolean passed = alignment.isConvincing(head);
        return new QualityCheck(
                "Alignment",
                passed,
                passed
                        ? "The FLAIR aligns well with the brain template."
                        : "The FLAIR aligns poorly with the brain template: check the marks and their locations.");
    }

    private QualityCheck coverage(AlignedHead head) {
        Coverage coverage = alignment.flairCoverage(head);
        return new QualityCheck(
                "Brain coverage",
                coverage.isFull(),
                coverage.warning("FLAIR").orElse("The FLAIR covers the whole brain."),
                percent("coverage", "Share of the brain that the FLAIR shows", coverage.share()));
    }

    private static QualityCheck motion(double share) {
        boolean passed = share <= GHOSTING_SHARE;
        return QualityCheck.measured(
                "Motion",
                passed,
                passed
                        ? String.format(Locale.ROOT, "Ghosts reach %.0f %% of the white matter's signal", 100 * share)
                        : "The FLAIR is degraded by motion",
                String.format(
                        Locale.ROOT,
                        "its ghosts reach %.0f %% of the white matter's signal, and can both mimic and hide lesions",
                        100 * share),
                percent("ghosting", "Ghosting, relative to white matter", share));
    }

    private static Measurement percent(String key, String meaning, double share) {
        return Measurement.ofQuality(
                key + "_percent", Concept.own(key.toUpperCase(Locale.ROOT), meaning), 100 * share, Concept.PERCENT);
    }

    private static QualityCheck thickness(AlignedHead head) {
        double spacingMm = head.flair().grid().sliceSpacingMm();
        return QualityCheck.measured(
                "Slice thickness",
                spacingMm <= THICK_SLICE_MM,
                String.format(Locale.ROOT, "The FLAIR's slices are %.1f mm apart", spacingMm),
                "small lesions may be missed, and volumes are approximate",
                Measurement.ofQuality(
                        "slice_spacing_mm",
                        Concept.own("SLICE_SPACING", "Spacing between the FLAIR's slices"),
                        spacingMm,
                        Concept.MILLIMETRE));
    }

    // From steps of about 2 mm within the scanned slices: nearer voxels share their noise through interpolation.
    private QualityCheck noise(AlignedHead head, Brain brain, double whiteLevel) {
        Volume flair = head.flair();
        Grid grid = flair.grid();
        int axis = grid.spacingMm(0) <= grid.spacingMm(1) ? 0 : 1;
        int step = grid.stride(axis) * (int) Math.max(1, Math.round(2 / grid.spacingMm(axis)));
        Mask white = Resampling.nearest(atlas.white().movedBy(brain.templateToBrain()), grid)
                .above(0.95);
        Volume steps = Volume.of(grid, at -> at < step ? 0 : Math.abs(flair.get(at) - flair.get(at - step)));
        double share = Intensities.of(steps, white::get).median() / MEDIAN_STEP / whiteLevel;
        return QualityCheck.measured(
                "Noise",
                share <= NOISY_SHARE,
                String.format(Locale.ROOT, "The FLAIR's noise is %.0f %% of the white matter's signal", 100 * share),
                "noise may be marked as lesion, and faint lesions missed",
                percent("noise", "Noise, relative to white matter", share));
    }

    private record Levels(double white, double grey, double csf) {}

    private Levels levels(Volume fine, Brain brain) {
        Volume image = Resampling.nearest(fine, Resampling.shrink(fine, 2).grid());
        Volume white = Resampling.nearest(atlas.white().movedBy(brain.templateToBrain()), image.grid());
        Volume grey = Resampling.nearest(atlas.grey().movedBy(brain.templateToBrain()), image.grid());
        Volume tissue = Volume.of(image.grid(), at -> white.get(at) + grey.get(at));
        return new Levels(
                Intensities.of(image, at -> image.get(at) != 0 && white.get(at) > 0.95)
                        .median(),
                Intensities.of(image, at -> image.get(at) != 0 && grey.get(at) > 0.8)
                        .median(),
                Intensities.of(image, at -> image.get(at) != 0 && tissue.get(at) < 0.2 && tissue.get(at) > 0)
                        .median());
    }
}
