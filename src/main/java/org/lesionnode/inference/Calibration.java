package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.lesionnode.Internal;

/** A logistic regression, fitted on left-out patients, from a mark to the chance that a rater marks it too. */
@Internal
public record Calibration(
        @JsonProperty(required = true) double intercept,
        @JsonProperty(required = true) double peakLogOdds,
        @JsonProperty(required = true) double logVolume) {
    /** Beyond this, a float's probabilities are too coarse to give odds. */
    private static final double SUREST = 0.9999;

    /**
     * From 0 to 1.
     *
     * @param peak the mark's highest probability
     * @param volumeMm3 its voxels' volumes, each times its probability
     */
    public double confidence(double peak, double volumeMm3) {
        double sure = Math.min(peak, SUREST);
        double logOdds =
                intercept + peakLogOdds * StrictMath.log(sure / (1 - sure)) + logVolume * StrictMath.log(volumeMm3);
        return 1 / (1 + StrictMath.exp(-logOdds));
    }
}
