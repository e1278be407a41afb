package org.lesionnode.node.queue;

import com.fasterxml.jackson.annotation.JacksonInject;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.StudyRecord.StudyState;

/**
 * What came of a study: analysed, refused or failed.
 *
 * @param detail the findings in a few words, or the cause
 * @param stageMillis travels with it, so that one node's metrics cover all its workers
 * @param results DICOM objects, pictures for the status page, and the visit's record
 */
public record Outcome(
        StudyId study,
        String inputs,
        StudyState state,
        String detail,
        Map<String, Long> stageMillis,
        @Nullable FindingsSummary figures,
        @JacksonInject @Nullable ZipPayload results)
        implements QueueMessage {

    public Outcome {
        detail = SafeNames.oneLine(detail);
    }

    public static Outcome refused(StudyId study, String inputs, RuntimeException cause) {
        return new Outcome(study, inputs, StudyState.REFUSED, String.valueOf(cause.getMessage()), Map.of(), null, null);
    }

    public static Outcome failed(StudyId study, String inputs, String cause) {
        return new Outcome(study, inputs, StudyState.FAILED, cause, Map.of(), null, null);
    }

    public boolean servesAsPriorOnly() {
        return inputs.equals(Job.PRIOR_ONLY);
    }

    @Override
    public String kind() {
        return "outcome";
    }
}
