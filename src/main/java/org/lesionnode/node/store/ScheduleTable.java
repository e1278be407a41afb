package org.lesionnode.node.store;

import java.util.Optional;
import org.lesionnode.node.files.StudyId;

/** When each delivery is next attempted, and how far it has come. These are columns of {@link DeliveryTable}'s rows. */
public final class ScheduleTable {
    private static final String ROW = " WHERE study = ? AND series = ? AND destination = ?";
    /** No pause is as long, so a later time means that the clock has stepped back. */
    private static final long LONGEST_PAUSE_MILLIS = 60_000;

    private final Database database;

    ScheduleTable(Database database) {
        this.database = database;
    }

    /** Nothing happens to a delivery that was confirmed, withdrawn or superseded. */
    public void schedule(Attempt next) {
        database.update(
                "UPDATE deliveries SET state = 'WAITING', due = ?, failures = ?, failing_since = ?" + ROW + " AND "
                        + DeliveryTable.UNSENT,
                Math.max(1, next.due()),
                next.failures(),
                next.failingSince(),
                next.study(),
                next.series(),
                next.destination());
    }

    /** For a node whose queues are lost, the dead letters with them. */
    public void scheduleAllUnsent() {
        database.update("UPDATE deliveries SET state = 'WAITING', due = 1, failures = 0, failing_since = 0 WHERE "
                + DeliveryTable.UNSENT);
    }

    /** Unless a retry has scheduled it again meanwhile. */
    public void unschedule(StudyId study, String series, String destination) {
        database.update("UPDATE deliveries SET due = 0" + ROW + " AND state != 'WAITING'", study, series, destination);
    }

    /** First attempts in the order of filing; then the retries that are due, those that have failed least first. */
    public Optional<Attempt> next(String destination, int mostFailures) {
        long now = System.currentTimeMillis();
        return database
                .query(
                        row -> new Attempt(
                                new StudyId(row.getString("study")),
                                row.getString("series"),
                                destination,
                                row.getInt("failures"),
                                row.getLong("failing_since"),
                                row.getLong("due")),
                        """
                        SELECT * FROM deliveries INDEXED BY scheduled
                        WHERE due > 0 AND destination = ? AND failures <= ? AND (due <= ? OR due > ?) AND state IN ('WAITING', 'FAILED')
                        ORDER BY failures, rowid LIMIT 1""",
                        destination,
                        mostFailures,
                        now,
                        now + LONGEST_PAUSE_MILLIS)
                .stream()
                .findFirst();
    }

    public long confirmed(StudyId study, String series, String destination) {
        return database.count("SELECT max(confirmed) FROM deliveries" + ROW, study, series, destination);
    }

    public void addConfirmed(int instances, StudyId study, String series, String destination) {
        database.update("UPDATE deliveries SET confirmed = confirmed + ?" + ROW, instances, study, series, destination);
    }
}
