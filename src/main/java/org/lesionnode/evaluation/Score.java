package org.lesionnode.evaluation;

import java.util.List;

/** What is measured of a comparison. docs/segment.md defines each. */
public enum Score {
    DICE("dice", "Dice"),
    PPV("ppv", "PPV"),
    SENSITIVITY("sensitivity", "Sensitivity"),
    AVERAGE_SURFACE_DISTANCE("averageSurfaceDistanceMm", "Average surface distance, mm"),
    HAUSDORFF("hausdorffMm", "Hausdorff distance, mm"),
    HAUSDORFF_95("hausdorff95Mm", "Hausdorff distance 95, mm"),
    VOLUME_DIFFERENCE("volumeDifference", "Volume difference"),
    LESION_SENSITIVITY("lesionSensitivity", "Lesion sensitivity"),
    LESION_PPV("lesionPpv", "Lesion PPV"),
    LESION_F1("lesionF1", "Lesion F1"),
    LTPR("ltpr", "LTPR"),
    LFPR("lfpr", "LFPR"),
    TRUTH_VOLUME("truthMm3", "True volume, mm3"),
    PREDICTED_VOLUME("predictedMm3", "Predicted volume, mm3"),
    TRUTH_LESIONS("truthLesions", "True lesions"),
    PREDICTED_LESIONS("predictedLesions", "Predicted lesions");

    private final String key;
    private final String title;

    Score(String key, String title) {
        this.key = key;
        this.title = title;
    }

    /** Its name in JSON and CSV. */
    public String key() {
        return key;
    }

    public String title() {
        return title;
    }

    public double of(Comparison comparison) {
        List<Match> truth = comparison.truth();
        List<Match> predicted = comparison.predicted();
        return switch (this) {
            case DICE -> ratio(shared(truth) + shared(predicted), volume(truth) + volume(predicted));
            case PPV -> ratio(shared(predicted), volume(predicted));
            case SENSITIVITY -> ratio(shared(truth), volume(truth));
            case AVERAGE_SURFACE_DISTANCE -> comparison.distances().averageMm();
            case HAUSDORFF -> comparison.distances().hausdorffMm();
            case HAUSDORFF_95 -> comparison.distances().hausdorff95Mm();
            case VOLUME_DIFFERENCE -> ratio(Math.abs(volume(predicted) - volume(truth)), volume(truth));
            case LESION_SENSITIVITY -> shareFound(truth);
            case LESION_PPV -> shareFound(predicted);
            case LESION_F1 -> harmonicMean(shareFound(truth), shareFound(predicted));
            case LTPR -> shareTouched(truth);
            case LFPR -> 1 - shareTouched(predicted);
            case TRUTH_VOLUME -> volume(truth);
            case PREDICTED_VOLUME -> volume(predicted);
            case TRUTH_LESIONS -> counted(truth).size();
            case PREDICTED_LESIONS -> counted(predicted).size();
        };
    }

    private static double volume(List<Match> lesions) {
        return lesions.stream().mapToDouble(Match::volumeMm3).sum();
    }

    private static double shared(List<Match> lesions) {
        return lesions.stream().mapToDouble(Match::sharedMm3).sum();
    }

    private static List<Match> counted(List<Match> lesions) {
        return lesions.stream().filter(Match::isCounted).toList();
    }

    private static double shareFound(List<Match> lesions) {
        List<Match> counted = counted(lesions);
        return ratio((double) counted.stream().filter(Match::found).count(), counted.size());
    }

    private static double shareTouched(List<Match> lesions) {
        return ratio(
                (double) lesions.stream()
                        .filter(lesion -> lesion.sharedMm3() > 0)
                        .count(),
                lesions.size());
    }

    // Zero even when the other is undefined, so that a mask that finds nothing cannot drop out of a mean.
    private static double harmonicMean(double one, double other) {
        return one == 0 || other == 0 ? 0 : 2 * one * other / (one + other);
    }

    private static double ratio(double part, double whole) {
        return whole == 0 ? Double.NaN : part / whole;
    }
}
