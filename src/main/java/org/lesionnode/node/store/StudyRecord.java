package org.lesionnode.node.store;

import java.time.Instant;
import org.lesionnode.node.files.StudyId;

/**
 * A row of the catalogue. It holds no patient's name or ID.
 *
 * @param arrivals how many associations have brought images
 * @param examined how many of those triage has seen
 * @param inputs names the job that the state is about
 * @param receiving whether images have come that triage has not seen; a request raises the arrivals without any
 * @param hasResult whatever became of the last analysis
 */
public record StudyRecord(
        StudyId id,
        String uid,
        String sender,
        Instant lastSeen,
        long arrivals,
        long examined,
        String inputs,
        StudyState state,
        String detail,
        boolean hasFiles,
        boolean receiving,
        boolean hasResult) {

    public enum StudyState {
        NEW,
        /** Triage has made a message, which the broker may not have yet. */
        CHOSEN,
        QUEUED,
        ANALYSED,
        REFUSED,
        FAILED,
        /** By a study rule. */
        SKIPPED
    }

    /** Whether nothing waits for triage or for a worker. */
    public boolean isAtRest() {
        return arrivals == examined && state != StudyState.CHOSEN && state != StudyState.QUEUED;
    }

    public boolean hasOrAwaitsResults() {
        return hasResult || state == StudyState.QUEUED;
    }
}
