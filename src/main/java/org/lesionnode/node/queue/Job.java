package org.lesionnode.node.queue;

import com.fasterxml.jackson.annotation.JacksonInject;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SelectionRules;
import org.lesionnode.node.files.StudyId;

/**
 * A study to analyse. It carries the images and the rules that chose them, so that a worker needs no shared disk.
 *
 * @param inputs the fingerprint of the images, the revision and a mark of this job, which the outcome repeats
 * @param wanted absent in the oldest jobs that a queue can hold, as is the order
 * @param warnings include those about series that were left behind
 */
public record Job(
        StudyId study,
        String inputs,
        List<String> seriesRules,
        @Nullable WantedSeries wanted,
        List<String> warnings,
        Results.EmptyFrames emptyFrames,
        @Nullable AnalysisRequest order,
        @JacksonInject ZipPayload images)
        implements QueueMessage {
    /** The inputs of a job that only makes a prior's record. Even a worker of an earlier release repeats them. */
    static final String PRIOR_ONLY = "prior";

    /** The ids and numbers of a result's lesions. It stays with the result, so it outlasts a withdrawal of the visit. */
    public static final String REPORTED_IDS_FILE = "reported-ids.visit";

    public static final String CORRECTION_FILE = "correction.json";

    public boolean servesAsPriorOnly() {
        return inputs.equals(PRIOR_ONLY);
    }

    public SelectionRules rules() {
        return SelectionRules.parse(seriesRules).wanting(wanted == null ? WantedSeries.USUAL : wanted);
    }

    @Override
    public String kind() {
        return "job";
    }

    public AnalysisRequest request() {
        return order == null ? AnalysisRequest.DEFAULT : order;
    }
}
