package org.lesionnode.node.admin;

import java.util.List;
import org.lesionnode.node.store.DeliveryTable.DeliveryRow;
import org.lesionnode.node.store.DeliveryTable.DeliveryState;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyRecord.StudyState;

/** Where a study stands. The public {@code StudyStatus.Stage} has the same names. */
public enum StudyStage {
    RECEIVING,
    AWAITING_PRIOR,
    ANALYSING,
    DELIVERING,
    DONE,
    REFUSED,
    FAILED,
    SKIPPED;

    static StudyStage of(StudyRecord study, List<DeliveryRow> unsent, boolean awaitsPrior) {
        if (awaitsPrior) {
            return AWAITING_PRIOR;
        }
        if (study.receiving()) {
            return RECEIVING;
        }
        if (!study.isAtRest()) {
            return ANALYSING;
        }
        if (unsent.stream().anyMatch(row -> row.state() == DeliveryState.WAITING)) {
            return DELIVERING;
        }
        if (!unsent.isEmpty() || study.state() == StudyState.FAILED) {
            return FAILED;
        }
        return study.state() == StudyState.SKIPPED ? SKIPPED : study.state() == StudyState.ANALYSED ? DONE : REFUSED;
    }
}
