package org.lesionnode.node;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.StudyRecord.State;

/** What has become of each study. A row outlives its images, so that a study that comes again is recognised. */
final class Catalogue {
    private final Database database;

    Catalogue(Database database) {
        this.database = database;
        database.update("""
                CREATE TABLE IF NOT EXISTS studies (
                  id TEXT PRIMARY KEY, uid TEXT NOT NULL, sender TEXT NOT NULL, last_seen INTEGER NOT NULL,
                  arrivals INTEGER NOT NULL DEFAULT 1, examined INTEGER NOT NULL DEFAULT 0,
                  inputs TEXT NOT NULL DEFAULT '', inputs_arrivals INTEGER NOT NULL DEFAULT 0,
                  state TEXT NOT NULL DEFAULT 'NEW', detail TEXT NOT NULL DEFAULT '',
                  has_files INTEGER NOT NULL DEFAULT 1)""");
        database.update("CREATE INDEX IF NOT EXISTS unexamined ON studies (last_seen) WHERE arrivals > examined");
        database.update("CREATE INDEX IF NOT EXISTS on_disk ON studies (last_seen) WHERE has_files");
        database.update("CREATE INDEX IF NOT EXISTS latest ON studies (last_seen)");
        database.update("CREATE INDEX IF NOT EXISTS studies_by_state ON studies (state)");
    }

    void arrived(StudyId id, String uid, String sender) {
        database.update("""
                INSERT INTO studies (id, uid, sender, last_seen) VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
                SET arrivals = arrivals + 1, sender = excluded.sender, last_seen = excluded.last_seen, has_files = 1
                """, id, uid, sender, System.currentTimeMillis());
    }

    void senderLeft(StudyId id) {
        database.update("UPDATE studies SET last_seen = ? WHERE id = ?", System.currentTimeMillis(), id);
    }

    void unchanged(StudyRecord study) {
        database.update("UPDATE studies SET examined = ? WHERE id = ?", study.arrivals(), study.id());
    }

    void chosen(StudyRecord study, String inputs) {
        database.update(
                "UPDATE studies SET state = 'CHOSEN', detail = '', inputs = ?, inputs_arrivals = ? WHERE id = ?",
                inputs,
                study.arrivals(),
                study.id());
    }

    /** A quick worker's outcome may be here already, and then its state stands. */
    void queued(StudyId id) {
        database.update("""
                UPDATE studies SET examined = inputs_arrivals, state = iif(state = 'CHOSEN', 'QUEUED', state)
                WHERE id = ?""", id);
    }

    /** What was resent during an analysis that came to nothing may be the repair, so triage sees it again. */
    void concluded(StudyId id, String inputs, State state, String detail) {
        database.update("""
                UPDATE studies SET state = ?1, detail = ?2,
                  examined = iif(?1 = 'ANALYSED', examined, min(examined, inputs_arrivals))
                WHERE id = ?3 AND inputs = ?4""", state, detail, id, inputs);
    }

    void reopenIfFailed(StudyId id) {
        database.update("UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND state = 'FAILED'", id);
    }

    void reopenIfNotAnalysed(StudyId id) {
        database.update(
                "UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND has_files AND state IN ('FAILED', 'REFUSED')",
                id);
    }

    void reopenIfAnalysed(StudyId id) {
        database.update(
                "UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND has_files AND state = 'ANALYSED'", id);
    }

    void reopenAllUnfinished() {
        database.update(
                "UPDATE studies SET state = 'CHOSEN', arrivals = arrivals + 1 WHERE state IN ('QUEUED', 'FAILED')");
    }

    void filesDeleted(StudyId id) {
        database.update("UPDATE studies SET has_files = 0 WHERE id = ?", id);
    }

    Optional<StudyRecord> find(StudyId id) {
        return select("WHERE id = ?", id).stream().findFirst();
    }

    List<StudyRecord> unexaminedAndQuietSince(Instant time) {
        return select(
                "INDEXED BY unexamined WHERE arrivals > examined AND last_seen <= ? ORDER BY last_seen",
                time.toEpochMilli());
    }

    List<StudyRecord> concludedWithFilesOlderThan(Instant time) {
        return select("""
                INDEXED BY on_disk
                WHERE has_files AND last_seen <= ? AND arrivals = examined AND state IN ('ANALYSED', 'REFUSED')
                """, time.toEpochMilli());
    }

    List<StudyRecord> latest(int count) {
        return select("ORDER BY last_seen DESC LIMIT ?", count);
    }

    /**
     * The newest first.
     *
     * @param text the start of a study's id, UID or accession number; empty for any
     * @param troubled only those that were refused, have failed, or have a delivery that fails
     */
    List<StudyRecord> search(String text, boolean troubled, int offset, int count) {
        return select("""
                WHERE (?1 = '' OR instr(id, ?1) = 1 OR instr(uid, ?1) = 1
                    OR id IN (SELECT study FROM details WHERE instr(upper(accession), upper(?1)) = 1))
                  AND (NOT ?2 OR state IN ('REFUSED', 'FAILED')
                    OR id IN (SELECT study FROM deliveries WHERE state IN ('WAITING', 'FAILED') AND detail != ''))
                ORDER BY last_seen DESC, id LIMIT ?3 OFFSET ?4""", text, troubled ? 1 : 0, count, offset);
    }

    /** In a fixed order, so that all can be read a few at a time. */
    List<StudyRecord> after(String id, int count) {
        return select("WHERE id > ? ORDER BY id LIMIT ?", id, count);
    }

    /** Since the last image of the study that has waited longest for a worker; zero when none waits. */
    Duration longestWait() {
        long since = database.count("SELECT min(last_seen) FROM studies WHERE state IN ('CHOSEN', 'QUEUED')");
        return since == 0 ? Duration.ZERO : Duration.ofMillis(System.currentTimeMillis() - since);
    }

    long countUnexamined() {
        return database.count("SELECT count(*) FROM studies INDEXED BY unexamined WHERE arrivals > examined");
    }

    long countQueued() {
        return count(State.CHOSEN) + count(State.QUEUED);
    }

    long count(State state) {
        return database.count("SELECT count(*) FROM studies WHERE state = ?", state);
    }

    private List<StudyRecord> select(String clauses, Object... values) {
        return database.query(Catalogue::read, "SELECT * FROM studies " + clauses, values);
    }

    private static StudyRecord read(ResultSet row) throws SQLException {
        return new StudyRecord(
                new StudyId(row.getString("id")),
                row.getString("uid"),
                row.getString("sender"),
                Instant.ofEpochMilli(row.getLong("last_seen")),
                row.getLong("arrivals"),
                row.getLong("examined"),
                row.getString("inputs"),
                State.valueOf(row.getString("state")),
                row.getString("detail"),
                row.getBoolean("has_files"));
    }
}
