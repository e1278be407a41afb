package org.lesionnode.lesion.review;

import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Lesion;

/**
 * How sure the analysis is of a candidate. Its JSON is a stored format.
 *
 * @param lesion the chance that a rater marks it too; absent if this visit's networks did not grade it
 * @param change the chance that its change since the prior is real; absent if no network judged a change in it
 * @param acceptedBefore whether a reader accepted it at an earlier visit
 */
public record Certainty(@Nullable Double lesion, @Nullable Double change, boolean acceptedBefore) {
    public static final Certainty UNKNOWN = new Certainty(null, null, false);

    static Certainty of(Lesion lesion) {
        return new Certainty(lesion.confidence(), null, false);
    }
}
