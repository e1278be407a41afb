package org.lesionnode.anatomy;

import java.util.Locale;
import java.util.Optional;
import org.lesionnode.registration.Fit;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** When an alignment is not to be believed. docs/method.md gives the margins on real heads. */
final class AlignmentChecks {
    private static final double SHORTEST_SIDE_MM = 60;
    private static final double LONGEST_SIDE_MM = 1000;
    private static final double LEAST_SIMILARITY = 0.28;
    private static final double LEAST_PAIR_INFORMATION = 0.42;
    private static final double SMALLEST_STRETCH = 0.6;
    private static final double LARGEST_STRETCH = 1.2;
    private static final double LEAST_COVERAGE = 0.6;

    private AlignmentChecks() {}

    static void requireRoomForABrain(String sequence, Volume image) {
        Grid grid = image.grid();
        for (int axis = 0; axis < 3; axis++) {
            double extentMm = grid.size(axis) * grid.spacingMm(axis);
            if (extentMm < SHORTEST_SIDE_MM || extentMm > LONGEST_SIDE_MM) {
                throw new UnusableInputException(String.format(
                        Locale.ROOT,
                        "The %s spans %.0f mm along one axis, so it cannot show a whole brain",
                        sequence,
                        extentMm));
            }
        }
    }

    static void requireHead(String sequence, Affine templateToImage, double similarity) {
        boolean plausible = similarity >= LEAST_SIMILARITY;
        for (int axis = 0; axis < 3; axis++) {
            double stretch = templateToImage.axis(axis).length();
            plausible &= stretch > SMALLEST_STRETCH && stretch < LARGEST_STRETCH;
        }
        if (!plausible) {
            throw new UnusableInputException(
                    "No head was found in the " + sequence + ": it does not match the brain template");
        }
    }

    static void requireSameHead(String sequence, Fit withFlair, double similarity) {
        if (similarity < LEAST_SIMILARITY || withFlair.information() < LEAST_PAIR_INFORMATION) {
            throw new UnusableInputException("The FLAIR and the " + sequence
                    + " cannot be registered to each other: they may not be of one head");
        }
    }

    /** Refuses a small part of a brain, and warns of a large one. */
    static Optional<String> coverage(String sequence, Coverage coverage) {
        if (coverage.share() < LEAST_COVERAGE) {
            throw new UnusableInputException(coverage.finding(sequence));
        }
        return coverage.warning(sequence);
    }
}
