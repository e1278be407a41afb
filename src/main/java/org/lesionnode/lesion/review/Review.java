package org.lesionnode.lesion.review;

import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;

/**
 * A study's lesions, and the sign-off whose decisions lie over them.
 *
 * @param correction absent if no reader's decisions apply
 */
public record Review(DecidedLesions decided, @Nullable Correction correction) {
    /** The key names the visit in the tracking ids of lesions that no comparison has named. */
    public static Review none(Findings findings, @Nullable Change change, String visitKey) {
        return new Review(new DecidedLesions(Candidates.of(findings, change, visitKey)), null);
    }
}
