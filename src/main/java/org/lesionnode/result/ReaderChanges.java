package org.lesionnode.result;

import org.lesionnode.lesion.Provenance;

/** What readers made of the model's lesions. The first three counts are of the model's, the others of the readers'. */
public record ReaderChanges(boolean corrected, int modelLesions, int rejected, int redrawn, int added, int relabelled) {
    static ReaderChanges of(Provenance.Review review) {
        return new ReaderChanges(
                review.corrected(),
                review.modelLesions(),
                review.rejected(),
                review.redrawn(),
                review.added(),
                review.relabelled());
    }
}
