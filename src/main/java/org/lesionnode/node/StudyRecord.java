package org.lesionnode.node;

import java.time.Instant;

/**
 * A row of the catalogue. It holds no patient's name or ID.
 *
 * @param arrivals how many associations have brought images
 * @param examined how many of those triage has seen
 * @param inputs the fingerprint of the images that the state is about
 */
record StudyRecord(
        StudyId id,
        String uid,
        String sender,
        Instant lastSeen,
        long arrivals,
        long examined,
        String inputs,
        State state,
        String detail,
        boolean hasFiles) {

    enum State {
        NEW,
        /** Triage has made a message, which the broker may not have yet. */
        CHOSEN,
        QUEUED,
        ANALYSED,
        REFUSED,
        FAILED
    }

    boolean hasOrAwaitsResults() {
        return state == State.QUEUED || state == State.ANALYSED;
    }
}
