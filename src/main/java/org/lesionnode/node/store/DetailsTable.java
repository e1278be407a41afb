package org.lesionnode.node.store;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the status page tells of a study beyond its state. Studies from a catalogue of version 0 have none. */
public final class DetailsTable {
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
}
