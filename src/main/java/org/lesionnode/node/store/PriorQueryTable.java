package org.lesionnode.node.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.files.StudyId;

/** For which studies the PACS is to be asked for a prior, and what came of it. */
public final class PriorQueryTable {
    /** After the last, the PACS is asked only if an administrator says so. */
    private static final List<Duration> PAUSES =
            List.of(Duration.ofMinutes(1), Duration.ofMinutes(10), Duration.ofHours(1), Duration.ofHours(12));

    public enum QueryState {
        /** The study waits for the answer. */
        ASKING,
        /** It failed, and the study no longer waits. */
        RETRYING,
        ANSWERED,
        FAILED
    }

    /** Its prior is the id of the study that was last retrieved for it, or empty. */
    public record Query(StudyId study, QueryState state, int failures, String prior, String detail) {
        public boolean hasFailed() {
            return state == QueryState.RETRYING || state == QueryState.FAILED;
        }
    }

    private final Database database;

    PriorQueryTable(Database database) {
        this.database = database;
    }

    public void askOnce(StudyId study) {
        database.update("INSERT OR IGNORE INTO prior_queries (study) VALUES (?)", study);
    }

    public void askAgain(StudyId study) {
        askOnce(study);
        database.update("UPDATE prior_queries SET state = 'ASKING', due = 0, failures = 0 WHERE study = ?", study);
    }

    /** The retrieved study gave no record, so the one before it is wanted. */
    public void askForAnotherThan(StudyId prior) {
        database.update("UPDATE prior_queries SET state = 'ASKING', due = 0, prior = '' WHERE prior = ?", prior);
    }

    public void retrieved(StudyId study, StudyId prior, String detail) {
        database.update("UPDATE prior_queries SET prior = ?, detail = ? WHERE study = ?", prior, detail, study);
    }

    public void queued(StudyId prior) {
        database.update("UPDATE prior_queries SET state = 'ANSWERED' WHERE prior = ?", prior);
    }

    public void answered(StudyId study, String detail) {
        database.update("UPDATE prior_queries SET state = 'ANSWERED', detail = ? WHERE study = ?", detail, study);
    }

    public void failed(Query query, String cause) {
        boolean again = query.failures() < PAUSES.size();
        database.update(
                "UPDATE prior_queries SET state = ?, due = ?, failures = failures + 1, detail = ? WHERE study = ?",
                again ? QueryState.RETRYING : QueryState.FAILED,
                again ? Instant.now().plus(PAUSES.get(query.failures())).toEpochMilli() : 0,
                cause,
                query.study());
    }

    public void delete(StudyId study) {
        database.update("DELETE FROM prior_queries WHERE study = ?", study);
    }

    public Optional<Query> find(StudyId study) {
        return select("study = ?", study).stream().findFirst();
    }

    public boolean hasRetrieved(StudyId prior) {
        return !select("prior = ?", prior).isEmpty();
    }

    public boolean hasFailed(StudyId study) {
        return find(study).filter(Query::hasFailed).isPresent();
    }

    /** At most one. A study that waits goes before any retry. */
    public List<Query> next() {
        return select(
                "state IN ('ASKING', 'RETRYING') AND due <= ? ORDER BY due, rowid LIMIT 1", System.currentTimeMillis());
    }

    /** The cause, if the latest study's query failed. */
    public Optional<String> latestFault() {
        return select("state != 'ASKING' ORDER BY rowid DESC LIMIT 1").stream()
                .filter(Query::hasFailed)
                .map(Query::detail)
                .findFirst();
    }

    private List<Query> select(String clauses, Object... values) {
        return database.query(
                row -> new Query(
                        new StudyId(row.getString("study")),
                        QueryState.valueOf(row.getString("state")),
                        row.getInt("failures"),
                        row.getString("prior"),
                        row.getString("detail")),
                "SELECT * FROM prior_queries WHERE " + clauses,
                values);
    }
}
