package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Clips an image to percentiles of its non-zero brain voxels, then scales it. */
public record Normalisation(
        @JsonProperty(required = true) Scale scale,
        @JsonProperty(required = true) double lowPercentile,
        @JsonProperty(required = true) double highPercentile) {
    public enum Scale {
        /** The two percentiles become 0 and 1, as in LST-AI. */
        @JsonProperty("range")
        RANGE,
        /** The median becomes 1, which does not depend on how many lesions there are. */
        @JsonProperty("median")
        MEDIAN,
        /** The mean becomes 0 and the standard deviation 1. Only here does zero, the background, not stay zero. */
        @JsonProperty("z-score")
        Z_SCORE
    }

    public Normalisation {
        if (!(lowPercentile >= 0 && lowPercentile < highPercentile && highPercentile <= 100)) {
            throw new UnusableInputException("The clipping percentiles must rise, and lie between 0 and 100");
        }
    }

    Volume apply(Volume image, Mask brain) {
        Intensities inBrain = Intensities.of(image, index -> brain.get(index) && image.get(index) != 0);
        double low = inBrain.percentile(lowPercentile);
        double high = inBrain.percentile(highPercentile);
        double zero =
                switch (scale) {
                    case RANGE -> low;
                    case MEDIAN -> 0;
                    case Z_SCORE -> inBrain.mean();
                };
        double unit =
                switch (scale) {
                    case RANGE -> high - low;
                    case MEDIAN -> inBrain.median();
                    case Z_SCORE -> inBrain.standardDeviation();
                };
        if (!(unit > 0 && high > low)) {
            throw new UnusableInputException(
                    "The image has no contrast, or no positive values, where the brain should be");
        }
        double background = scale == Scale.Z_SCORE ? -zero / unit : 0;
        return Volume.of(image.grid(), index -> {
            float value = image.get(index);
            return value == 0 ? background : ((value < low ? low : value > high ? high : value) - zero) / unit;
        });
    }
}
