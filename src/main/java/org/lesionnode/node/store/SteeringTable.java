package org.lesionnode.node.store;

import java.util.List;
import org.lesionnode.node.files.StudyId;

/** What a person has asked for a study. Each request raises its revision, so that triage makes a new job of the same images. */
public final class SteeringTable {
    /** The series rules stand for an administrator's choice of series. */
    public record Steering(String calledTitle, long revision, List<String> seriesRules) {}

    static final String REVISE =
            "UPDATE studies SET revision = revision + 1, arrivals = arrivals + 1 WHERE has_files AND ";

    private final Database database;

    SteeringTable(Database database) {
        this.database = database;
    }

    public Steering of(StudyId study) {
        return database
                .query(
                        row -> new Steering(
                                row.getString(1),
                                row.getLong(2),
                                row.getString(3).lines().toList()),
                        "SELECT called, revision, series_rules FROM studies WHERE id = ?",
                        study)
                .stream()
                .findFirst()
                .orElseGet(() -> new Steering("", 0, List.of()));
    }

    /** The prior is as in {@link KnownVisit#chosenPrior}. */
    public void analyseAgain(StudyId study, List<String> seriesRules, String prior) {
        database.transaction(() -> {
            database.update("UPDATE studies SET series_rules = ? WHERE id = ?", String.join("\n", seriesRules), study);
            database.update("UPDATE visits SET chosen_prior = ?, withdrawn = 0 WHERE study = ?", prior, study);
            database.update(REVISE + "id = ?", study);
        });
    }

    /** The studies whose reports were compared with this visit. */
    public List<StudyId> followersOf(StudyId prior) {
        return database.query(row -> new StudyId(row.getString(1)), """
                SELECT later.study FROM visits later, visits prior
                WHERE prior.study = ? AND later.patient = prior.patient AND later.prior_moment = prior.date || ' ' || prior.time""", prior);
    }

    /** Those whose images have expired stay as they are. */
    public void reissueFollowersOf(StudyId prior) {
        followersOf(prior)
                .forEach(study ->
                        database.update(REVISE + "id = ? AND state IN ('CHOSEN', 'QUEUED', 'ANALYSED')", study));
    }
}
