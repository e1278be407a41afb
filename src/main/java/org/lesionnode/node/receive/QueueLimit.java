package org.lesionnode.node.receive;

import java.time.Duration;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.store.StudyTable;

/** Bounds the analysis queue, whose jobs are copies of their studies. The other studies wait in the inbox. */
public final class QueueLimit {
    static final int MOST_JOBS = 32;

    /** The results are some four times as large as the images, and lie in the broker and the data folder at once. */
    private static final int RESULT_FACTOR = 8;
    /** The job and the broker's copy of it. */
    private static final int JOB_FACTOR = 2;

    private static final Duration RECHECK = Duration.ofSeconds(2);

    private final DataFolder data;
    private final StudyTable studies;
    private long fullUntil = System.nanoTime();

    public QueueLimit(DataFolder data, StudyTable studies) {
        this.data = data;
        this.studies = studies;
    }

    /** Brings the disk's account of the backlog up to date. */
    StudyTable.Backlog backlog() {
        StudyTable.Backlog backlog = studies.backlog();
        data.expectBacklog(RESULT_FACTOR * backlog.bytes());
        return backlog;
    }

    /** A cheap test, before a study's headers are read. */
    boolean isFull() {
        return System.nanoTime() - fullUntil < 0 || backlog().jobs() >= MOST_JOBS;
    }

    /** One job at a time may use the reserve, which is there for that: otherwise a low disk would never drain. */
    boolean admits(long jobBytes) {
        long needed = (JOB_FACTOR + RESULT_FACTOR) * jobBytes;
        boolean fits = backlog().jobs() == 0
                ? data.freeBytes() >= needed
                : data.freeBytes() - data.backlogBytes() - needed >= data.minFreeBytes();
        if (!fits) {
            fullUntil = System.nanoTime() + RECHECK.toNanos();
        }
        return fits;
    }
}
