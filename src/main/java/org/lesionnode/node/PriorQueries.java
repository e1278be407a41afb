package org.lesionnode.node;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** For which studies the PACS is to be asked for a prior, and what came of it. */
final class PriorQueries {
    /** After the last, the PACS is asked only if an administrator says so. */
    private static final List<Duration> PAUSES =
            List.of(Duration.ofMinutes(1), Duration.ofMinutes(10), Duration.ofHours(1), Duration.ofHours(12));

    enum State {
        /** The study waits for the answer. */
        ASKING,
        /** It failed, and the study no longer waits. */
        RETRYING,
        ANSWERED,
        FAILED
    }

    /** @param prior the id of the study that was last retrieved for it, or empty */
    record Query(StudyId study, State state, int failures, String prior, String detail) {
        boolean hasFailed() {
            return state == State.RETRYING || state == State.FAILED;
        }
    }

    private final Database database;

    PriorQueries(Database database) {
        this.database = database;
        database.update("""
                CREATE TABLE IF NOT EXISTS prior_queries (
                  study TEXT PRIMARY KEY, state TEXT NOT NULL DEFAULT 'ASKING', due INTEGER NOT NULL DEFAULT 0,
                  failures INTEGER NOT NULL DEFAULT 0, prior TEXT NOT NULL DEFAULT '', detail TEXT NOT NULL DEFAULT '')""");
        database.update("CREATE INDEX IF NOT EXISTS prior_queries_by_state ON prior_queries (state)");
    }

    void askOnce(StudyId study) {
        database.update("INSERT OR IGNORE INTO prior_queries (study) VALUES (?)", study);
    }

    void askAgain(StudyId study) {
        askOnce(study);
        database.update("UPDATE prior_queries SET state = 'ASKING', due = 0, failures = 0 WHERE study = ?", study);
    }

    /** The retrieved study gave no record, so the one before it is wanted. */
    void askForAnotherThan(StudyId prior) {
        database.update("UPDATE prior_queries SET state = 'ASKING', due = 0, prior = '' WHERE prior = ?", prior);
    }

    void retrieved(StudyId study, StudyId prior, String detail) {
        database.update("UPDATE prior_queries SET prior = ?, detail = ? WHERE study = ?", prior, detail, study);
    }

    void queued(StudyId prior) {
        database.update("UPDATE prior_queries SET state = 'ANSWERED' WHERE prior = ?", prior);
    }

    void answered(StudyId study, String detail) {
        database.update("UPDATE prior_queries SET state = 'ANSWERED', detail = ? WHERE study = ?", detail, study);
    }

    void failed(Query query, String cause) {
        boolean again = query.failures() < PAUSES.size();
        database.update(
                "UPDATE prior_queries SET state = ?, due = ?, failures = failures + 1, detail = ? WHERE study = ?",
                again ? State.RETRYING : State.FAILED,
                again ? Instant.now().plus(PAUSES.get(query.failures())).toEpochMilli() : 0,
                cause,
                query.study());
    }

    void delete(StudyId study) {
        database.update("DELETE FROM prior_queries WHERE study = ?", study);
    }

    Optional<Query> find(StudyId study) {
        return select("study = ?", study).stream().findFirst();
    }

    boolean hasFailed(StudyId study) {
        return find(study).filter(Query::hasFailed).isPresent();
    }

    /** At most one. A study that waits goes before any retry. */
    List<Query> next() {
        return select(
                "state IN ('ASKING', 'RETRYING') AND due <= ? ORDER BY due, rowid LIMIT 1", System.currentTimeMillis());
    }

    /** The cause, if the latest study's query failed. */
    Optional<String> latestFault() {
        return select("state != 'ASKING' ORDER BY rowid DESC LIMIT 1").stream()
                .filter(Query::hasFailed)
                .map(Query::detail)
                .findFirst();
    }

    private List<Query> select(String clauses, Object... values) {
        return database.query(
                row -> new Query(
                        new StudyId(row.getString("study")),
                        State.valueOf(row.getString("state")),
                        row.getInt("failures"),
                        row.getString("prior"),
                        row.getString("detail")),
                "SELECT * FROM prior_queries WHERE " + clauses,
                values);
    }
}
