package org.lesionnode.node.prior;

import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.Job;

/** What came of asking the PACS for a prior. The routes branch on {@link #decision}. */
public sealed interface RetrievalResult {
    String decision();

    /** Its job makes the prior's visit record, and no results. */
    record Retrieved(Job job) implements RetrievalResult {
        @Override
        public String decision() {
            return "analyse-as-prior";
        }
    }

    /** The node has the latest prior already, or there is none. */
    record NothingNew() implements RetrievalResult {
        @Override
        public String decision() {
            return "nothing-new";
        }
    }

    /** The query is tried again later, a few times. */
    record QueryFailed(StudyId study, String cause) implements RetrievalResult {
        @Override
        public String decision() {
            return "failed";
        }
    }
}
