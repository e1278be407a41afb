package org.lesionnode.analysis;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.UniBackground;
import org.lesionnode.volume.Volume;

/**
 * One examination's images, each on its own grid.
 *
 * @param mp2rage whether the T1 is known to be an MP2RAGE's UNI image; one with a noisy background is recognised anyway
 * @param stripped whether the skull is already off, and everything outside the brain is zero
 */
public record Visit(
        Volume flair, @Nullable Volume t1, @Nullable Volume t2, boolean mp2rage, boolean stripped) {
    @Deprecated
    public Visit(Volume flair, @Nullable Volume t1, boolean stripped) {
        this(flair, t1, null, false, stripped);
    }

    /** With air at zero. Everything after this takes a UNI image for a T1 like any other. */
    Visit standardised() {
        Optional<Volume> uni = Optional.ofNullable(t1).flatMap(UniBackground::removedFrom);
        return new Visit(
                IntensityOffset.removedFrom(flair),
                t1 == null ? null : uni.orElseGet(() -> IntensityOffset.removedFrom(t1)),
                t2 == null ? null : IntensityOffset.removedFrom(t2),
                mp2rage || uni.isPresent(),
                stripped);
    }

    Visit withoutT1() {
        return new Visit(flair, null, t2, false, stripped);
    }
}
