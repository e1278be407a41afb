package org.lesionnode.node;

import com.fasterxml.jackson.annotation.JacksonInject;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.StudyRecord.State;

/**
 * What came of a study: analysed, refused or failed.
 *
 * @param detail the findings in a few words, or the cause
 * @param stageMillis travels with it, so that one node's metrics cover all its workers
 * @param results DICOM objects, pictures for the status page, and the visit's record
 */
record Outcome(
        StudyId study,
        String inputs,
        State state,
        String detail,
        Map<String, Long> stageMillis,
        @Nullable Figures figures,
        @JacksonInject @Nullable Parcel results)
        implements QueueMessage {

    Outcome {
        detail = Names.oneLine(detail);
    }

    static Outcome refused(StudyId study, String inputs, RuntimeException cause) {
        return new Outcome(study, inputs, State.REFUSED, String.valueOf(cause.getMessage()), Map.of(), null, null);
    }

    static Outcome failed(StudyId study, String inputs, String cause) {
        return new Outcome(study, inputs, State.FAILED, cause, Map.of(), null, null);
    }

    boolean servesAsPriorOnly() {
        return inputs.equals(Job.PRIOR_ONLY);
    }
}
