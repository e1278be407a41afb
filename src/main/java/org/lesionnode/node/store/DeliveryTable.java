package org.lesionnode.node.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.files.StudyId;

/** Which series of results each destination has confirmed. What it has confirmed is sent again only on request. */
public final class DeliveryTable {
    public enum DeliveryState {
        WAITING,
        SENT,
        FAILED,
        /** A later version came before it was sent, so it never will be. */
        SUPERSEDED
    }

    /** An overlay that goes as JPEG has other SOP Instance UIDs. */
    public enum SentEncoding {
        UNKNOWN,
        ORIGINAL,
        JPEG
    }

    static final String UNSENT = "state IN ('WAITING', 'FAILED')";

    private static final String ROW = " WHERE study = ? AND series = ? AND destination = ?";

    /**
     * One series for one destination.
     *
     * @param held how many of its instances, from the first on, the destination has ever confirmed
     * @param mayHoldMore whether an attempt has ended without an answer
     */
    public record DeliveryRow(
            StudyId study,
            String series,
            String destination,
            DeliveryState state,
            String detail,
            int version,
            SentEncoding encoding,
            int held,
            boolean mayHoldMore) {}

    private final Database database;

    DeliveryTable(Database database) {
        this.database = database;
    }

    /** Two versions share a series only if an earlier release made both. */
    public void addIfAbsent(StudyId study, int version, String series, String destination) {
        database.update("""
                INSERT INTO deliveries (study, series, destination, waiting_since, version) VALUES (?1, ?2, ?3, ?4, ?5)
                ON CONFLICT DO UPDATE SET version = ?5, state = iif(state = 'SUPERSEDED', 'WAITING', state)""", study, series, destination, System.currentTimeMillis(), version);
    }

    /** It does nothing once a later version has come. */
    public List<DeliveryRow> addOrReset(StudyId study, int version, String series, String destination) {
        database.update("""
                INSERT INTO deliveries (study, series, destination, waiting_since, version) SELECT ?1, ?2, ?3, ?4, ?5
                WHERE NOT EXISTS (SELECT 1 FROM results WHERE study = ?1 AND version > ?5)
                ON CONFLICT DO UPDATE SET state = 'WAITING', detail = '', confirmed = 0, waiting_since = ?4""", study, series, destination, System.currentTimeMillis(), version);
        return select("study = ? AND series = ? AND destination = ? AND state = 'WAITING'", study, series, destination);
    }

    /** Drops what still waits of the versions before this one. */
    public void supersede(StudyId study, int version) {
        database.update(
                "UPDATE deliveries SET state = 'SUPERSEDED', detail = '', due = 0 WHERE study = ? AND version < ? AND "
                        + UNSENT,
                study,
                version);
    }

    /** Notes an attempt before it is made. Empty if the delivery no longer waits. */
    public Optional<DeliveryRow> begin(StudyId study, String series, String destination) {
        return database
                .query(
                        DeliveryTable::read,
                        "UPDATE deliveries SET unanswered = unanswered + 1" + ROW + " AND " + UNSENT + " RETURNING *",
                        study,
                        series,
                        destination)
                .stream()
                .findFirst();
    }

    /** For an attempt that is certain to have left no more at the destination than was confirmed. */
    public void answered(StudyId study, String series, String destination) {
        database.update("UPDATE deliveries SET unanswered = max(0, unanswered - 1)" + ROW, study, series, destination);
    }

    /** A series that went in several attempts may have gone in both encodings. */
    public void holds(StudyId study, String series, String destination, long instances, SentEncoding encoding) {
        database.update("""
        UPDATE deliveries SET held = max(held, ?4), encoding = iif(held = 0 OR encoding = ?5, ?5, 'UNKNOWN')
        WHERE study = ?1 AND series = ?2 AND destination = ?3""", study, series, destination, instances, encoding);
    }

    /** One that was superseded meanwhile stays so. */
    public void sent(StudyId study, String series, String destination, SentEncoding encoding) {
        holds(study, series, destination, Integer.MAX_VALUE, encoding);
        database.update(
                "UPDATE deliveries SET state = 'SENT', detail = '', due = 0" + ROW + " AND " + UNSENT,
                study,
                series,
                destination);
    }

    /** False if it has been superseded meanwhile. */
    public boolean failed(StudyId study, String series, String destination, DeliveryState state, String cause) {
        return !database.query(
                        row -> row.getInt(1),
                        "UPDATE deliveries SET state = ?, detail = ?" + ROW + " AND " + UNSENT + " RETURNING 1",
                        state,
                        cause,
                        study,
                        series,
                        destination)
                .isEmpty();
    }

    /** What the destination may hold of earlier versions, and has not been told to reject. */
    public List<DeliveryRow> replacedAt(String destination, StudyId study, int version) {
        return select(
                "study = ? AND destination = ? AND version < ? AND (held OR unanswered) AND NOT rejected",
                study,
                destination,
                version);
    }

    /** Of earlier versions, only what the destination has confirmed under known UIDs counts as held from now on. */
    public void forgetUnconfirmedAt(String destination, StudyId study, int version) {
        database.update("""
        UPDATE deliveries SET unanswered = 0, held = iif(encoding = 'UNKNOWN', 0, held)
        WHERE study = ? AND destination = ? AND version < ?""", study, destination, version);
    }

    public void rejectedAt(String destination, StudyId study, int version) {
        database.update(
                "UPDATE deliveries SET rejected = 1 WHERE study = ? AND destination = ? AND version < ?",
                study,
                destination,
                version);
    }

    public Optional<DeliveryRow> find(StudyId study, String series, String destination) {
        return select("study = ? AND series = ? AND destination = ?", study, series, destination).stream()
                .findFirst();
    }

    public void withdraw(DeliveryRow entry) {
        database.update(
                "DELETE FROM deliveries WHERE study = ? AND series = ? AND destination = ?",
                entry.study(),
                entry.series(),
                entry.destination());
    }

    public List<DeliveryRow> unsent(StudyId study) {
        return select("study = ? AND " + UNSENT, study);
    }

    public List<DeliveryRow> of(StudyId study) {
        return select("study = ?", study);
    }

    public List<DeliveryRow> allUnsent() {
        return select(UNSENT);
    }

    private List<DeliveryRow> select(String condition, Object... values) {
        return database.query(
                DeliveryTable::read, "SELECT * FROM deliveries WHERE " + condition + " ORDER BY rowid", values);
    }

    private static DeliveryRow read(ResultSet row) throws SQLException {
        return new DeliveryRow(
                new StudyId(row.getString("study")),
                row.getString("series"),
                row.getString("destination"),
                DeliveryState.valueOf(row.getString("state")),
                row.getString("detail"),
                row.getInt("version"),
                SentEncoding.valueOf(row.getString("encoding")),
                row.getInt("held"),
                row.getInt("unanswered") > 0);
    }

    public long count(DeliveryState state, String destination) {
        return database.count(
                "SELECT count(*) FROM deliveries WHERE state = ? AND destination = ?", state, destination);
    }

    public long count(DeliveryState state) {
        return database.count("SELECT count(*) FROM deliveries WHERE state = ?", state);
    }

    public Duration longestWait() {
        long since = database.count("SELECT min(waiting_since) FROM deliveries WHERE state = 'WAITING'");
        return since == 0 ? Duration.ZERO : Duration.ofMillis(System.currentTimeMillis() - since);
    }
}
