package org.lesionnode.node.store;

import java.util.Optional;
import org.lesionnode.node.files.StudyId;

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

    public StudyMetadata metadata(StudyId study) {
        return column("about", study)
                .map(text -> Json.parse(text, StudyMetadata.class))
                .orElse(StudyMetadata.UNKNOWN);
    }

    /** As they were before a reader first corrected them. */
    public Optional<FindingsSummary> automaticFigures(StudyId study) {
        return column("automatic", study).map(text -> Json.parse(text, FindingsSummary.class));
    }

    private Optional<String> column(String name, StudyId study) {
        return database
                .query(row -> row.getString(1), "SELECT " + name + " FROM details WHERE study = ?", study)
                .stream()
                .filter(text -> !text.isEmpty())
                .findFirst();
    }
}
