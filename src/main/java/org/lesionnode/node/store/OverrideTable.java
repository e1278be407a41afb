package org.lesionnode.node.store;

import java.util.List;
import org.lesionnode.node.files.StudyId;

/** What a person has asked for a study. Each request raises its revision, so that triage makes a new job of the same images. */
public final class OverrideTable {
    /** The series rules stand for an administrator's choice of series. */
    public record StudyOverrides(String calledTitle, long revision, List<String> seriesRules) {}

    static final String REVISE =
            "UPDATE studies SET revision = revision + 1, arrivals = arrivals + 1 WHERE has_files AND ";

    private final Database database;

    OverrideTable(Database database) {
        this.database = database;
    }

    public StudyOverrides of(StudyId study) {
        return database
                .query(
                        row -> new StudyOverrides(
                                row.getString(1),
                                row.getLong(2),
                                row.getString(3).lines().toList()),
                        "SELECT called, revision, series_rules FROM studies WHERE id = ?",
                        study)
                .stream()
                .findFirst()
                .orElseGet(() -> new StudyOverrides("", 0, List.of()));
    }

    /** The prior is as in {@link KnownVisit#chosenPrior}. */
    public void analyseAgain(StudyId study, List<String> seriesRules, String prior) {
        database.transaction(() -> {
            database.update("UPDATE studies SET series_rules = ? WHERE id = ?", String.join("\n", seriesRules), study);
            database.update("UPDATE visits SET chosen_prior = ?, withdrawn = 0 WHERE study = ?", prior, study);
            database.update(REVISE + "id = ?", study);
        });
    }

    /** Keeps the choices that gave the current result, unless others have been made since its job. */
    public void succeeded(StudyId study) {
        database.update("""
                UPDATE results SET series_rules = studies.series_rules,
                    chosen_prior = coalesce((SELECT chosen_prior FROM visits WHERE study = ?1), '')
                FROM studies WHERE studies.id = ?1 AND study = ?1 AND arrivals = inputs_arrivals""", study);
    }

    /** Goes back to those, after choices that the analysis has refused: a sign-off would be refused too. */
    public void revert(StudyId study) {
        if (database.count("SELECT count(*) FROM studies WHERE id = ? AND arrivals = inputs_arrivals", study) > 0) {
            database.update(
                    "UPDATE studies SET series_rules = (SELECT series_rules FROM current_results WHERE study = ?1) WHERE id = ?1",
                    study);
            database.update(
                    "UPDATE visits SET chosen_prior = (SELECT chosen_prior FROM current_results WHERE study = ?1) WHERE study = ?1",
                    study);
        }
    }
}
