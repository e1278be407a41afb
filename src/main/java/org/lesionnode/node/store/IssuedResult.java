package org.lesionnode.node.store;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.files.StudyId;

/**
 * A row of {@link ResultTable}. One that an earlier release issued has no time, id, basis or document.
 *
 * @param job the inputs of the job that made it
 * @param basis as {@link org.lesionnode.result.Inputs#basis}
 * @param signer empty unless a reader has signed this version
 * @param series their names in the data folder; none if a catalogue of version 0 did not record them
 * @param reports its SR and its PDF, which the next version names
 * @param figures absent for a study from a catalogue of version 0
 * @param outdated why it would say something else now; empty if it would not
 */
public record IssuedResult(
        StudyId study,
        int version,
        @Nullable Instant issued,
        String reason,
        String job,
        String id,
        String basis,
        String signer,
        List<String> series,
        List<SeriesReference> reports,
        @Nullable FindingsSummary figures,
        boolean comparisonFailed,
        String outdated,
        PriorLink prior) {
    public boolean isSigned() {
        return !signer.isEmpty();
    }
}
