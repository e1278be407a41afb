package org.lesionnode.node.store;

import java.util.List;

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
                "INSERT OR IGNORE INTO deliveries (study, series, destination) VALUES (?, ?, ?)",
                study,
                series,
                destination);
    }

    public DeliveryRow addOrReset(StudyId study, String series, String destination) {
        database.update("""
                INSERT INTO deliveries (study, series, destination) VALUES (?, ?, ?)
                ON CONFLICT DO UPDATE SET state = 'WAITING', detail = ''""", study, series, destination);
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
                "UPDATE deliveries SET state = ?, detail = ? WHERE study = ? AND series = ? AND destination = ?",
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
}
