package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import org.lesionnode.volume.Volume;

/** How several maps of probabilities become one: those of a network's planes, or those of a pack's networks. */
public enum Fusion {
    @JsonProperty("mean")
    MEAN,
    /** The lower median, which is above any threshold exactly where a majority of the maps is. */
    @JsonProperty("vote")
    VOTE,
    @JsonProperty("staple")
    STAPLE;

    Volume of(List<Volume> volumes, double threshold) {
        Volume[] maps = volumes.toArray(Volume[]::new);
        if (maps.length == 1) {
            return maps[0];
        }
        return switch (this) {
            case MEAN -> Volume.of(maps[0].grid(), index -> mean(maps, index));
            case VOTE -> Volume.of(maps[0].grid(), index -> lowerMedian(maps, index));
            case STAPLE -> Staple.of(maps, threshold);
        };
    }

    private static double mean(Volume[] maps, int index) {
        double sum = 0;
        for (Volume map : maps) {
            sum += map.get(index);
        }
        return sum / maps.length;
    }

    private static double lowerMedian(Volume[] maps, int index) {
        float[] values = new float[maps.length];
        for (int at = 0; at < maps.length; at++) {
            values[at] = maps[at].get(index);
        }
        Arrays.sort(values);
        return values[(maps.length - 1) / 2];
    }
}
