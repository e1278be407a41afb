package org.lesionnode.node;

import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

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
        AWAITING_PRIOR
    }

    public boolean isAtRest() {
        return stage == Stage.DONE || stage == Stage.REFUSED || stage == Stage.FAILED;
    }

    static StudyStatus of(StudyRecord study, List<DeliveryLedger.Entry> unsent, boolean awaitsPrior) {
        String detail = withObstacles(study.detail(), unsent);
        return new StudyStatus(
                study.id().text(),
                study.uid(),
                study.sender(),
                study.lastSeen(),
                awaitsPrior ? Stage.AWAITING_PRIOR : stageOf(study, unsent),
                detail);
    }

    static String withObstacles(String text, List<DeliveryLedger.Entry> unsent) {
        String obstacles =
                unsent.stream().map(DeliveryLedger.Entry::detail).distinct().collect(Collectors.joining(" "));
        return (text + " " + obstacles).strip();
    }

    private static Stage stageOf(StudyRecord study, List<DeliveryLedger.Entry> unsent) {
        if (study.arrivals() > study.examined()) {
            return Stage.RECEIVING;
        }
        if (study.state() == StudyRecord.State.CHOSEN || study.state() == StudyRecord.State.QUEUED) {
            return Stage.ANALYSING;
        }
        if (unsent.stream().anyMatch(entry -> entry.state() == DeliveryLedger.State.WAITING)) {
            return Stage.DELIVERING;
        }
        if (!unsent.isEmpty() || study.state() == StudyRecord.State.FAILED) {
            return Stage.FAILED;
        }
        return study.state() == StudyRecord.State.ANALYSED ? Stage.DONE : Stage.REFUSED;
    }
}
