package org.lesionnode.inference;

import java.util.List;
import org.lesionnode.volume.Volume;

/** Each network's probabilities, in the manifest's order, and their mean. */
public record Prediction(List<Volume> members, Volume mean) {
    static Prediction of(List<Volume> members) {
        Volume[] maps = members.toArray(Volume[]::new);
        return new Prediction(List.copyOf(members), Volume.of(maps[0].grid(), index -> {
            double sum = 0;
            for (Volume map : maps) {
                sum += map.get(index);
            }
            return sum / maps.length;
        }));
    }
}
