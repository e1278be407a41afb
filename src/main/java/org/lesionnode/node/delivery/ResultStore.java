package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.VisitTable;

/** A study's results in the data folder: a folder for each series, named by its kind and UID, and the page's pictures. */
final class ResultStore {
    private final DataFolder data;

    ResultStore(DataFolder data) {
        this.data = data;
    }

    /** The DICOM files among an outcome's, by the name of their series and in their order. */
    static Map<String, List<Path>> seriesAmong(List<Path> files) {
        Map<String, List<Path>> bySeries = new LinkedHashMap<>();
        for (Path file : files) {
            String name = file.getFileName().toString();
            if (name.endsWith(".dcm")) {
                String kind = name.replaceFirst("(-\\d+)?\\.dcm$", "");
                bySeries.computeIfAbsent(
                                SeriesNames.of(kind, InstanceIdentity.read(file).seriesInstanceUid()),
                                unused -> new ArrayList<>())
                        .add(file);
            }
        }
        return bySeries;
    }

    /** The first copy of a series is the one that stays. */
    void keepSeries(StudyId study, String series, List<Path> files, ScratchFolder scratch) throws IOException {
        if (!Files.exists(data.results(study, series))) {
            DurableFiles.createFolders(data.results(study, ""));
            moveAsOne(files, data.results(study, series), scratch);
        }
    }

    /** For the series of an outcome that was not filed after all. */
    void deleteSeries(StudyId study, String series) throws IOException {
        FileUtils.deleteDirectory(data.results(study, series).toFile());
    }

    /** Those of an outcome's files that are neither DICOM nor the visit's record. */
    void keepPreviews(StudyId study, List<Path> files, ScratchFolder scratch) throws IOException {
        List<Path> previews = files.stream()
                .filter(file -> !file.toString().endsWith(".dcm") && !file.endsWith(VisitTable.fileName(study)))
                .toList();
        FileUtils.deleteDirectory(data.previews(study).toFile());
        moveAsOne(previews, data.previews(study), scratch);
    }

    private static void moveAsOne(List<Path> files, Path target, ScratchFolder scratch) throws IOException {
        Path whole = scratch.subfolder().folder();
        for (Path file : files) {
            DurableFiles.sync(Files.move(file, whole.resolve(file.getFileName())));
        }
        DurableFiles.move(whole, target);
    }
}
