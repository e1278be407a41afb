package org.lesionnode.node.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;

/** The catalogue at one moment, read from outside while its node may be running. */
public final class CatalogueCopy implements Closeable {
    private static final int FIRST_VERSION_WITH_CORRECTIONS = 3;

    private final Database database;

    /** Writes the copy to a file that must be missing or empty. */
    public CatalogueCopy(Path dataFolder, Path copy) throws IOException {
        DataFolder.requireExisting(dataFolder);
        try (Database original = new Database(dataFolder.resolve(DataFolder.CATALOGUE))) {
            original.update("VACUUM INTO ?", copy.toAbsolutePath());
        }
        database = new Database(copy);
    }

    /** Those that wait for an analysis or a delivery. */
    public List<StudyId> unfinished() {
        return database.query(row -> new StudyId(row.getString(1)), """
                SELECT id FROM studies WHERE arrivals > examined OR state IN ('NEW', 'CHOSEN', 'QUEUED', 'FAILED')
                UNION SELECT study FROM deliveries WHERE state IN ('WAITING', 'FAILED')""");
    }

    /** The kept visits that have had a correction: a list for each patient, oldest first. */
    public Collection<List<StudyId>> correctedVisits() {
        Map<String, List<StudyId>> byPatient = new LinkedHashMap<>();
        if (database.count("PRAGMA user_version") >= FIRST_VERSION_WITH_CORRECTIONS) {
            database.query(
                            row -> Map.entry(row.getString(1), new StudyId(row.getString(2))),
                            "SELECT patient, study FROM visits WHERE stored AND study IN (SELECT study FROM corrections WHERE state = 'APPLIED') ORDER BY patient, date, time")
                    .forEach(visit -> byPatient
                            .computeIfAbsent(visit.getKey(), unused -> new ArrayList<>())
                            .add(visit.getValue()));
        }
        return byPatient.values();
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}
