package org.lesionnode.node;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the status page tells of a study beyond its state. Studies of release 0.1.0 have none. */
final class Details {
    private final Database database;

    Details(Database database) {
        this.database = database;
        database.update("""
                CREATE TABLE IF NOT EXISTS details (
                  study TEXT PRIMARY KEY, about TEXT NOT NULL DEFAULT '', accession TEXT NOT NULL DEFAULT '',
                  figures TEXT NOT NULL DEFAULT '', results TEXT NOT NULL DEFAULT '')""");
    }

    void describe(StudyId study, About about) {
        database.update("""
                INSERT INTO details (study, about, accession) VALUES (?1, ?2, ?3)
                ON CONFLICT (study) DO UPDATE SET about = ?2, accession = ?3""", study, Json.text(about), about.accessionNumber());
    }

    /** @param results the names of the latest set's series */
    void conclude(StudyId study, @Nullable Figures figures, List<String> results) {
        database.update("""
                INSERT INTO details (study, figures, results) VALUES (?1, ?2, ?3)
                ON CONFLICT (study) DO UPDATE SET figures = ?2, results = ?3""", study, Json.text(figures), String.join(" ", results));
    }

    About about(StudyId study) {
        return column("about", study).map(text -> Json.parse(text, About.class)).orElse(About.UNKNOWN);
    }

    Optional<Figures> figures(StudyId study) {
        return column("figures", study).map(text -> Json.parse(text, Figures.class));
    }

    Optional<List<String>> results(StudyId study) {
        return column("results", study).map(names -> List.of(names.split(" ", -1)));
    }

    Optional<Figures> latestFigures() {
        return database
                .query(
                        row -> row.getString(1),
                        "SELECT figures FROM details WHERE figures != '' ORDER BY rowid DESC LIMIT 1")
                .stream()
                .findFirst()
                .map(text -> Json.parse(text, Figures.class));
    }

    private Optional<String> column(String name, StudyId study) {
        return database
                .query(row -> row.getString(1), "SELECT " + name + " FROM details WHERE study = ?", study)
                .stream()
                .filter(text -> !text.isEmpty())
                .findFirst();
    }
}
