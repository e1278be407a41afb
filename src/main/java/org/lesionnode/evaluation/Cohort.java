package org.lesionnode.evaluation;

import java.util.Arrays;
import java.util.List;

/** Named cases, scored one by one and then averaged, or with all their lesions pooled. */
public record Cohort(List<Case> cases) {
    private static final int FEWEST_FOR_A_CORRELATION = 3;

    public record Case(String name, Comparison comparison) {}

    /** Over the {@code count} cases in which the score is defined; the deviation is the sample's. */
    public record Spread(double mean, double standardDeviation, int count) {}

    public Cohort {
        cases = List.copyOf(cases);
    }

    public Spread spread(Score score) {
        double[] values = Arrays.stream(each(score)).filter(Double::isFinite).toArray();
        double deviation = values.length < 2 ? Double.NaN : Math.sqrt(covariance(values, values));
        return new Spread(mean(values), deviation, values.length);
    }

    /** As if all cases were one image. Distances are undefined. */
    public Comparison pooled() {
        return new Comparison(
                cases.stream().flatMap(one -> one.comparison.truth().stream()).toList(),
                cases.stream()
                        .flatMap(one -> one.comparison.predicted().stream())
                        .toList(),
                SurfaceDistances.UNDEFINED);
    }

    /** Pearson's, between the true and the predicted volumes. */
    public double volumeCorrelation() {
        if (cases.size() < FEWEST_FOR_A_CORRELATION) {
            return Double.NaN;
        }
        double[] truth = each(Score.TRUTH_VOLUME);
        double[] predicted = each(Score.PREDICTED_VOLUME);
        return covariance(truth, predicted) / Math.sqrt(covariance(truth, truth) * covariance(predicted, predicted));
    }

    /** Aslani et al. (2019), section 4.1, over the cases that have lesions. An empty prediction has PPV and LFPR 0. */
    public double isbiScore() {
        double[] parts = cases.stream()
                .map(Case::comparison)
                .filter(one -> !one.truth().isEmpty())
                .mapToDouble(one -> one.predicted().isEmpty()
                        ? 0.25
                        : (Score.DICE.of(one) + Score.PPV.of(one)) / 8
                                + (1 - Score.LFPR.of(one) + Score.LTPR.of(one)) / 4)
                .toArray();
        return mean(parts) + volumeCorrelation() / 4;
    }

    private double[] each(Score score) {
        return cases.stream().mapToDouble(one -> score.of(one.comparison)).toArray();
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    private static double covariance(double[] one, double[] other) {
        double meanOfOne = mean(one);
        double meanOfOther = mean(other);
        double sum = 0;
        for (int at = 0; at < one.length; at++) {
            sum += (one[at] - meanOfOne) * (other[at] - meanOfOther);
        }
        return sum / (one.length - 1);
    }
}
