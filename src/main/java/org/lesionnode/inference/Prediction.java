package org.lesionnode.inference;

import java.util.List;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * Each network's probabilities, in the manifest's order.
 *
 * @param mean their mean, or the fusion that the manifest asks for
 */
public record Prediction(List<Volume> members, Volume mean) {
    /** Zero outside the mask, which may lie on any grid. */
    public Prediction within(Mask mask) {
        Mask there = Resampling.mask(mask, mean.grid());
        return new Prediction(members.stream().map(map -> map.within(there)).toList(), mean.within(there));
    }
}
