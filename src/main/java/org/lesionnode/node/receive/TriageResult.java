package org.lesionnode.node.receive;

import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.store.StudyRecord;

/** What is to be done with a complete study. The routes branch on {@link #decision}. */
public sealed interface TriageResult {
    StudyRecord study();

    String decision();

    record Analyse(StudyRecord study, Job job) implements TriageResult {
        @Override
        public String decision() {
            return "analyse";
        }
    }

    /** It has its results, but no visit record from which it could serve as a prior. */
    record AnalyseAsPrior(StudyRecord study, Job job) implements TriageResult {
        @Override
        public String decision() {
            return "analyse-as-prior";
        }
    }

    record Refuse(StudyRecord study, Outcome outcome) implements TriageResult {
        @Override
        public String decision() {
            return "refuse";
        }
    }

    /** A study rule keeps the node away from it. Nothing is sent. */
    record Skip(StudyRecord study, String reason) implements TriageResult {
        @Override
        public String decision() {
            return "skip";
        }
    }

    /** The selected series are those that were analysed or queued before. */
    record Unchanged(StudyRecord study) implements TriageResult {
        @Override
        public String decision() {
            return "unchanged";
        }
    }

    record AwaitPrior(StudyRecord study) implements TriageResult {
        @Override
        public String decision() {
            return "await-prior";
        }
    }

    /** More images came while its headers were read. */
    record AwaitImages(StudyRecord study) implements TriageResult {
        @Override
        public String decision() {
            return "await-images";
        }
    }

    /** The analysis queue is full, or the disk has no room for its job. */
    record AwaitQueue(StudyRecord study) implements TriageResult {
        @Override
        public String decision() {
            return "await-queue";
        }
    }
}
