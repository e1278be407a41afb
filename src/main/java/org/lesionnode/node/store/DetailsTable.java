package org.lesionnode.node.store;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.result.ReportReference;
import org.lesionnode.node.files.StudyId;

/** What the status page tells of a study beyond its state. Studies from a catalogue of version 0 have none. */
public final class DetailsTable {
    /** By the words that earlier releases stored too. A comparison that was refused would only be refused again. */
    private static final String FAILED_COMPARISONS = """
            SELECT count(*) FROM studies JOIN details ON study = id WHERE has_files AND state = 'ANALYSED'
              AND (figures LIKE '%"notCompared":"The comparison failed%'
                OR figures LIKE '%"notCompared":"The comparison was left out%')""";

    private final Database database;

    DetailsTable(Database database) {
        this.database = database;
    }

    public void describe(StudyId study, StudyMetadata metadata) {
        database.update("""
                INSERT INTO details (study, about, accession) VALUES (?1, ?2, ?3)
                ON CONFLICT (study) DO UPDATE SET about = ?2, accession = ?3""", study, Json.text(metadata), metadata.accessionNumber());
    }

    /** The results are the names of the latest set's series. */
    public void conclude(StudyId study, @Nullable FindingsSummary figures, List<String> results) {
        database.update("""
                INSERT INTO details (study, figures, results) VALUES (?1, ?2, ?3)
                ON CONFLICT (study) DO UPDATE SET figures = ?2, results = ?3""", study, Json.text(figures), String.join(" ", results));
    }

    public StudyMetadata metadata(StudyId study) {
        return column("about", study)
                .map(text -> Json.parse(text, StudyMetadata.class))
                .orElse(StudyMetadata.UNKNOWN);
    }

    public Optional<FindingsSummary> figures(StudyId study) {
        return column("figures", study).map(text -> Json.parse(text, FindingsSummary.class));
    }

    /** As they were before a reader first corrected them. */
    public Optional<FindingsSummary> automaticFigures(StudyId study) {
        return column("automatic", study).map(text -> Json.parse(text, FindingsSummary.class));
    }

    public Optional<List<String>> results(StudyId study) {
        return column("results", study).map(names -> List.of(names.split(" ", -1)));
    }

    public Optional<FindingsSummary> latestFigures() {
        return database
                .query(
                        row -> row.getString(1),
                        "SELECT figures FROM details WHERE figures != '' ORDER BY rowid DESC LIMIT 1")
                .stream()
                .findFirst()
                .map(text -> Json.parse(text, FindingsSummary.class));
    }

    private Optional<String> column(String name, StudyId study) {
        return database
                .query(row -> row.getString(1), "SELECT " + name + " FROM details WHERE study = ?", study)
                .stream()
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    public boolean comparisonFailed(StudyId study) {
        return database.count(FAILED_COMPARISONS + " AND id = ?", study) > 0;
    }

    /** Among the studies whose images are still here. */
    public long countFailedComparisons() {
        return database.count(FAILED_COMPARISONS);
    }

    public List<StudyId> failedComparisons() {
        return database.query(row -> new StudyId(row.getString(1)), FAILED_COMPARISONS.replace("count(*)", "id"));
    }

    public void reported(StudyId study, ReportReference report) {
        database.update("""
                INSERT INTO details (study, report) VALUES (?1, ?2) ON CONFLICT (study) DO UPDATE SET report = ?2""", study, Json.text(report));
    }

    public Optional<ReportReference> latestReport(StudyId study) {
        return column("report", study).map(text -> Json.parse(text, ReportReference.class));
    }
}
