package org.lesionnode.node.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.StudyRecord.StudyState;

/** What has become of each study. A row outlives its images, so that a study that comes again is recognised. */
public final class StudyTable {
    private final Database database;

    StudyTable(Database database) {
        this.database = database;
    }

    public void arrived(StudyId id, String uid, String sender, String calledTitle) {
        database.update("""
                INSERT INTO studies (id, uid, sender, called, last_seen) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
                SET arrivals = arrivals + 1, received = arrivals + 1, sender = excluded.sender, called = excluded.called,
                  last_seen = excluded.last_seen, has_files = 1
                """, id, uid, sender, calledTitle, System.currentTimeMillis());
    }

    public void senderLeft(StudyId id) {
        database.update("UPDATE studies SET last_seen = ? WHERE id = ?", System.currentTimeMillis(), id);
    }

    public void unchanged(StudyRecord study) {
        database.update("UPDATE studies SET examined = ? WHERE id = ?", study.arrivals(), study.id());
    }

    public void skipped(StudyRecord study, String reason) {
        database.update(
                "UPDATE studies SET state = 'SKIPPED', detail = ?, examined = ? WHERE id = ?",
                reason,
                study.arrivals(),
                study.id());
    }

    public void chosen(StudyRecord study, String inputs, long jobBytes) {
        database.update(
                "UPDATE studies SET state = 'CHOSEN', detail = '', inputs = ?, inputs_arrivals = ?, job_bytes = ? WHERE id = ?",
                inputs,
                study.arrivals(),
                jobBytes,
                study.id());
    }

    /** A quick worker's outcome may be here already, and then its state stands. */
    public void queued(StudyId id) {
        database.update("""
                UPDATE studies SET examined = inputs_arrivals, state = iif(state = 'CHOSEN', 'QUEUED', state)
                WHERE id = ?""", id);
    }

    /** What was resent during an analysis that came to nothing may be the repair, so triage sees it again. */
    public void concluded(StudyId id, String inputs, StudyState state, String detail) {
        database.update("""
                UPDATE studies SET state = ?1, detail = ?2,
                  examined = iif(?1 = 'ANALYSED', examined, min(examined, inputs_arrivals))
                WHERE id = ?3 AND inputs = ?4""", state, detail, id, inputs);
    }

    public void reopenIfFailed(StudyId id) {
        database.update("UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND state = 'FAILED'", id);
    }

    public void reopenIfNotAnalysed(StudyId id) {
        database.update(
                "UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND has_files AND state IN ('FAILED', 'REFUSED')",
                id);
    }

    public void reopenIfAnalysed(StudyId id) {
        database.update(
                "UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND has_files AND state = 'ANALYSED'", id);
    }

    /** One that is being analysed is looked at when that ends. */
    public void reopenIfConcluded(StudyId id) {
        database.update(
                "UPDATE studies SET arrivals = arrivals + 1 WHERE id = ? AND has_files AND state IN ('ANALYSED', 'FAILED', 'REFUSED')",
                id);
    }

    /** For an outcome that was made to follow another version than the current one. */
    public void analyseAnew(StudyId id) {
        database.update("UPDATE studies SET state = 'CHOSEN', arrivals = arrivals + 1 WHERE id = ?", id);
    }

    public void reopenAllUnfinished() {
        database.update(
                "UPDATE studies SET state = 'CHOSEN', arrivals = arrivals + 1 WHERE state IN ('QUEUED', 'FAILED')");
    }

    public void filesDeleted(StudyId id) {
        database.update("UPDATE studies SET has_files = 0 WHERE id = ?", id);
    }

    public Optional<StudyRecord> find(StudyId id) {
        return select("WHERE id = ?", id).stream().findFirst();
    }

    public List<StudyRecord> unexamined() {
        return select("INDEXED BY unexamined WHERE arrivals > examined ORDER BY last_seen");
    }

    public List<StudyRecord> concludedWithFilesOlderThan(Instant time) {
        return select("""
                INDEXED BY on_disk
                WHERE has_files AND last_seen <= ? AND arrivals = examined AND state IN ('ANALYSED', 'REFUSED', 'SKIPPED')
                """, time.toEpochMilli());
    }

    public List<StudyRecord> latest(int count) {
        return select("ORDER BY last_seen DESC LIMIT ?", count);
    }

    /**
     * The newest first.
     *
     * @param text the start of a study's id, UID or accession number; empty for any
     * @param failedOnly only those that were refused, have failed, or have a delivery that fails
     */
    public List<StudyRecord> search(String text, boolean failedOnly, int offset, int count) {
        return select("""
                WHERE (?1 = '' OR instr(id, ?1) = 1 OR instr(uid, ?1) = 1
                    OR id IN (SELECT study FROM details WHERE instr(upper(accession), upper(?1)) = 1))
                  AND (NOT ?2 OR state IN ('REFUSED', 'FAILED')
                    OR id IN (SELECT study FROM deliveries WHERE state IN ('WAITING', 'FAILED') AND detail != ''))
                ORDER BY last_seen DESC, id LIMIT ?3 OFFSET ?4""", text, failedOnly ? 1 : 0, count, offset);
    }

    /** The analysed studies whose images are still here, and whose latest results no reader has signed off. The newest first. */
    public List<StudyRecord> unsigned(int offset, int count) {
        return select("""
        WHERE has_files AND EXISTS (SELECT 1 FROM current_results WHERE study = studies.id AND signer = '')
        ORDER BY last_seen DESC, id LIMIT ? OFFSET ?""", count, offset);
    }

    public List<StudyRecord> withFiles() {
        return select("INDEXED BY on_disk WHERE has_files");
    }

    /** In a fixed order, so that all can be read a few at a time. */
    public List<StudyRecord> after(String id, int count) {
        return select("WHERE id > ? ORDER BY id LIMIT ?", id, count);
    }

    /** Since the last image of the study that has waited longest for a worker; zero when none waits. */
    public Duration longestWait() {
        long since = database.count("SELECT min(last_seen) FROM studies WHERE state IN ('CHOSEN', 'QUEUED')");
        return since == 0 ? Duration.ZERO : Duration.ofMillis(System.currentTimeMillis() - since);
    }

    public long countUnexamined() {
        return database.count("SELECT count(*) FROM studies INDEXED BY unexamined WHERE arrivals > examined");
    }

    public long countQueued() {
        return count(StudyState.CHOSEN) + count(StudyState.QUEUED);
    }

    public long count(StudyState state) {
        return database.count("SELECT count(*) FROM studies WHERE state = ?", state);
    }

    private List<StudyRecord> select(String clauses, Object... values) {
        return database.query(
                StudyTable::read,
                "SELECT *, EXISTS (SELECT 1 FROM results WHERE study = studies.id) AS has_result FROM studies "
                        + clauses,
                values);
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
                StudyState.valueOf(row.getString("state")),
                row.getString("detail"),
                row.getBoolean("has_files"),
                row.getLong("received") > row.getLong("examined"),
                row.getBoolean("has_result"));
    }

    /** Since the last image of the study that has lain longest in the inbox. It is negative after the clock has stepped back. */
    public Duration longestInInbox() {
        long since =
                database.count("SELECT min(last_seen) FROM studies INDEXED BY unexamined WHERE arrivals > examined");
        return since == 0 ? Duration.ZERO : Duration.ofMillis(System.currentTimeMillis() - since);
    }

    /** The jobs that the broker has, and the size of their images. */
    public record Backlog(long jobs, long bytes) {}

    public Backlog backlog() {
        return database.query(
                        row -> new Backlog(row.getLong(1), row.getLong(2)),
                        "SELECT count(*), total(job_bytes) FROM studies WHERE state = 'QUEUED'")
                .get(0);
    }
}
