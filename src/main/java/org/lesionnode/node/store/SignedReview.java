package org.lesionnode.node.store;

import org.jspecify.annotations.Nullable;
import org.lesionnode.result.ReaderChanges;
import org.lesionnode.result.Result;
import org.lesionnode.result.Signature;

/**
 * What readers have changed in a signed result, as the API gives it. It is a stored format.
 *
 * @param id that of the correction
 * @param onlyEarlier whether every change was made before this reader's sign-off
 */
public record SignedReview(
        String id,
        String reader,
        boolean corrected,
        int modelLesions,
        int rejected,
        int redrawn,
        int added,
        int relabelled,
        int statusChanged,
        int merged,
        boolean onlyEarlier) {
    /** Absent if no reader's decisions apply. The reader is empty for a version that is not signed. */
    public static @Nullable SignedReview of(Result result) {
        ReaderChanges changes = result.readerChanges();
        String id = result.inputs().decisions();
        Signature signature = result.signature();
        return changes == null || id == null
                ? null
                : new SignedReview(
                        id,
                        signature == null ? "" : signature.reader(),
                        changes.corrected(),
                        changes.modelLesions(),
                        changes.rejected(),
                        changes.redrawn(),
                        changes.added(),
                        changes.relabelled(),
                        changes.statusChanged(),
                        changes.merged(),
                        changes.corrected() && !changes.bySigner());
    }

    String inWords() {
        return corrected && !onlyEarlier
                ? "Corrected by " + reader + "."
                : "Reviewed by " + reader + (corrected ? ", with earlier corrections." : ".");
    }
}
