package org.lesionnode.node.store;

import java.time.Duration;
import java.util.List;
import org.lesionnode.node.files.StudyId;

/** Which series of results each destination has confirmed. What it has confirmed is sent again only on request. */
public final class DeliveryTable {
    public enum DeliveryState {
        WAITING,
        SENT,
        FAILED
    }

    public record DeliveryRow(StudyId study, String series, String destination, DeliveryState state, String detail) {}

    private final Database database;

    DeliveryTable(Database database) {
        this.database = database;
    }

    public void addIfAbsent(StudyId study, String series, String destination) {
        database.update(
                "INSERT OR IGNORE INTO deliveries (study, series, destination, waiting_since) VALUES (?, ?, ?, ?)",
                study,
                series,
                destination,
                System.currentTimeMillis());
    }

    public DeliveryRow addOrReset(StudyId study, String series, String destination) {
        database.update("""
                INSERT INTO deliveries (study, series, destination, waiting_since) VALUES (?1, ?2, ?3, ?4)
                ON CONFLICT DO UPDATE SET state = 'WAITING', detail = '', confirmed = 0, waiting_since = ?4""", study, series, destination, System.currentTimeMillis());
        return new DeliveryRow(study, series, destination, DeliveryState.WAITING, "");
    }

    public void withdraw(StudyId study, String series) {
        database.update("DELETE FROM deliveries WHERE study = ? AND series = ? AND state != 'SENT'", study, series);
    }

    public void withdraw(DeliveryRow entry) {
        database.update(
                "DELETE FROM deliveries WHERE study = ? AND series = ? AND destination = ?",
                entry.study(),
                entry.series(),
                entry.destination());
    }

    public void update(DeliveryRow row) {
        database.update(
                "UPDATE deliveries SET state = ?1, detail = ?2, due = iif(?1 = 'SENT', 0, due)"
                        + " WHERE study = ?3 AND series = ?4 AND destination = ?5",
                row.state(),
                row.detail(),
                row.study(),
                row.series(),
                row.destination());
    }

    public List<DeliveryRow> unsent(StudyId study) {
        return select("study = ? AND state != 'SENT'", study);
    }

    public List<DeliveryRow> of(StudyId study) {
        return select("study = ?", study);
    }

    public List<DeliveryRow> allUnsent() {
        return select("state IN ('WAITING', 'FAILED')");
    }

    private List<DeliveryRow> select(String condition, Object... values) {
        return database.query(
                row -> new DeliveryRow(
                        new StudyId(row.getString("study")),
                        row.getString("series"),
                        row.getString("destination"),
                        DeliveryState.valueOf(row.getString("state")),
                        row.getString("detail")),
                "SELECT * FROM deliveries WHERE " + condition + " ORDER BY rowid",
                values);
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
