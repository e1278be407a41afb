package org.lesionnode.node.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.StudyId;

/** The UIDs of each series of results, by its name in the data folder. They outlive its files. */
public final class ResultSeriesTable {
    private final Database database;
    private final DataFolder data;

    ResultSeriesTable(Database database, DataFolder data) {
        this.database = database;
        this.data = data;
    }

    /** Reads a series from its files, unless it is known. Empty if it has expired before that. */
    public Optional<SeriesReference> note(StudyId study, String series) throws IOException {
        List<String> known = database.query(
                row -> row.getString(1),
                "SELECT instances FROM result_series WHERE study = ? AND series = ?",
                study,
                series);
        if (!known.isEmpty()) {
            return Optional.ofNullable(Json.parse(known.get(0), SeriesReference.class));
        }
        Path folder = data.results(study, series);
        if (!Files.isDirectory(folder)) {
            return Optional.empty();
        }
        List<InstanceIdentity> instances = DataFolder.namesIn(folder).stream()
                .map(name -> InstanceIdentity.read(folder.resolve(name)))
                .toList();
        if (instances.isEmpty()) {
            return Optional.empty();
        }
        SeriesReference reference = new SeriesReference(
                instances.get(0).seriesInstanceUid(),
                instances.get(0).sopClassUid(),
                instances.stream().map(InstanceIdentity::sopInstanceUid).toList());
        database.update(
                "INSERT OR IGNORE INTO result_series SELECT id, ?, ? FROM studies WHERE id = ?",
                series,
                Json.text(reference),
                study);
        return Optional.of(reference);
    }
}
