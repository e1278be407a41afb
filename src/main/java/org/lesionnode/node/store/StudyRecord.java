package org.lesionnode.node.store;

import java.time.Instant;
import org.lesionnode.node.files.StudyId;

/**
 * A row of the catalogue. It holds no patient's name or ID.
 *
 * @param arrivals how many associations have brought images
 * @param examined how many of those triage has seen
 * @param inputs the fingerprint of the images that the state is about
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
        boolean hasFiles) {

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

    public boolean hasOrAwaitsResults() {
        return state == StudyState.QUEUED || state == StudyState.ANALYSED;
    }
}
