package org.lesionnode.node;

import java.util.List;

/** Which series of results each destination has confirmed. What it has confirmed is sent again only on request. */
final class DeliveryLedger {
    enum State {
        WAITING,
        SENT,
        FAILED
    }

    record Entry(StudyId study, String series, String destination, State state, String detail) {
        Delivery firstAttempt() {
            return new Delivery(study, series, destination, 0, 0, 0);
        }
    }

    private final Database database;

    DeliveryLedger(Database database) {
        this.database = database;
        database.update("""
                CREATE TABLE IF NOT EXISTS deliveries (
                  study TEXT NOT NULL, series TEXT NOT NULL, destination TEXT NOT NULL,
                  state TEXT NOT NULL DEFAULT 'WAITING', detail TEXT NOT NULL DEFAULT '',
                  PRIMARY KEY (study, series, destination))""");
        database.update("CREATE INDEX IF NOT EXISTS deliveries_by_state ON deliveries (state)");
    }

    void owe(StudyId study, String series, String destination) {
        database.update(
                "INSERT OR IGNORE INTO deliveries (study, series, destination) VALUES (?, ?, ?)",
                study,
                series,
                destination);
    }

    Entry oweAgain(StudyId study, String series, String destination) {
        database.update("""
                INSERT INTO deliveries (study, series, destination) VALUES (?, ?, ?)
                ON CONFLICT DO UPDATE SET state = 'WAITING', detail = ''""", study, series, destination);
        return new Entry(study, series, destination, State.WAITING, "");
    }

    void withdraw(StudyId study, String series) {
        database.update("DELETE FROM deliveries WHERE study = ? AND series = ? AND state != 'SENT'", study, series);
    }

    void withdraw(Entry entry) {
        database.update(
                "DELETE FROM deliveries WHERE study = ? AND series = ? AND destination = ?",
                entry.study(),
                entry.series(),
                entry.destination());
    }

    /** What waits for a destination that no longer takes its kind could never be got rid of otherwise. */
    void withdrawSwitchedOff(List<Destination> destinations) {
        for (Destination destination : destinations) {
            allUnsent().stream()
                    .filter(entry -> entry.destination().equals(destination.name()))
                    .filter(entry -> !ResultStore.isFor(destination, entry.series()))
                    .forEach(this::withdraw);
        }
    }

    void note(Delivery delivery, State state, String detail) {
        database.update(
                "UPDATE deliveries SET state = ?, detail = ? WHERE study = ? AND series = ? AND destination = ?",
                state,
                detail,
                delivery.study(),
                delivery.series(),
                delivery.destination());
    }

    List<Entry> unsent(StudyId study) {
        return select("study = ? AND state != 'SENT'", study);
    }

    List<Entry> of(StudyId study) {
        return select("study = ?", study);
    }

    List<Entry> allUnsent() {
        return select("state IN ('WAITING', 'FAILED')");
    }

    private List<Entry> select(String condition, Object... values) {
        return database.query(
                row -> new Entry(
                        new StudyId(row.getString("study")),
                        row.getString("series"),
                        row.getString("destination"),
                        State.valueOf(row.getString("state")),
                        row.getString("detail")),
                "SELECT * FROM deliveries WHERE " + condition + " ORDER BY rowid",
                values);
    }

    long count(State state, String destination) {
        return database.count(
                "SELECT count(*) FROM deliveries WHERE state = ? AND destination = ?", state, destination);
    }

    long count(State state) {
        return database.count("SELECT count(*) FROM deliveries WHERE state = ?", state);
    }
}
