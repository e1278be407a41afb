package org.lesionnode.node;

import java.time.Instant;
import java.util.Locale;
import org.lesionnode.node.admin.StudyViews;

/**
 * Where a study stands, as an administrator would say it.
 *
 * @param detail the findings or the cause of a refusal, then whatever holds up a delivery
 */
public record StudyStatus(String id, String uid, String sender, Instant lastSeen, Stage stage, String detail) {
    public enum Stage {
        RECEIVING,
        ANALYSING,
        DELIVERING,
        DONE,
        REFUSED,
        /** It waits in the dead-letter queue. */
        FAILED,
        /** It is complete, and waits for an earlier study to be retrieved or analysed. */
        AWAITING_PRIOR,
        /** A study rule keeps the node away from it. */
        SKIPPED
    }

    public boolean isAtRest() {
        return stage == Stage.DONE || stage == Stage.REFUSED || stage == Stage.FAILED || stage == Stage.SKIPPED;
    }

    static StudyStatus of(StudyViews.StudyRow row) {
        return new StudyStatus(
                row.id(),
                row.uid(),
                row.sender(),
                row.lastSeen(),
                Stage.valueOf(row.stage().toUpperCase(Locale.ROOT)),
                row.detail());
    }
}
