package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.FileUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.ReportReference;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.VisitTable;

/** A study's results in the data folder: a folder for each series, named by its kind and UID, and the page's pictures. */
public final class ResultStore {
    /** One name whatever the reason, so that a study that trickles in earns one refusal and not one a series. */
    public static final String REFUSAL = "refusal";

    private final DataFolder data;

    ResultStore(DataFolder data) {
        this.data = data;
    }

    /** Returns the names of the series, in the order of the files. */
    List<String> keep(StudyId study, List<Path> files, ScratchFolder scratch) throws IOException {
        Map<String, List<Path>> bySeries = new LinkedHashMap<>();
        List<Path> previews = new ArrayList<>();
        for (Path file : files) {
            String name = file.getFileName().toString();
            if (name.endsWith(".dcm")) {
                String kind = name.replaceFirst("(-\\d+)?\\.dcm$", "");
                String series = SeriesNames.of(kind, InstanceIdentity.read(file).seriesInstanceUid());
                bySeries.computeIfAbsent(series, unused -> new ArrayList<>()).add(file);
            } else if (!name.equals(VisitTable.fileName(study))) {
                previews.add(file);
            }
        }
        for (Map.Entry<String, List<Path>> series : bySeries.entrySet()) {
            keepSeries(study, series.getKey(), series.getValue(), scratch);
        }
        FileUtils.deleteDirectory(data.previews(study).toFile());
        moveAsOne(previews, data.previews(study), scratch);
        return List.copyOf(bySeries.keySet());
    }

    /** The first copy of a series is the one that stays. */
    void keepSeries(StudyId study, String series, List<Path> files, ScratchFolder scratch) throws IOException {
        if (!Files.exists(data.results(study, series))) {
            DurableFiles.createFolders(data.results(study, ""));
            moveAsOne(files, data.results(study, series), scratch);
        }
    }

    private static void moveAsOne(List<Path> files, Path target, ScratchFolder scratch) throws IOException {
        Path whole = scratch.subfolder().folder();
        for (Path file : files) {
            DurableFiles.sync(Files.move(file, whole.resolve(file.getFileName())));
        }
        DurableFiles.move(whole, target);
    }

    /** Empty unless the series is an SR. */
    Optional<ReportReference> reportIn(StudyId study, String series) throws IOException {
        Path folder = data.results(study, series);
        return DataFolder.namesIn(folder).stream()
                .filter(name -> ResultKind.ofFileName(name).equals(Optional.of(ResultKind.SR)))
                .findFirst()
                .map(name -> InstanceIdentity.read(folder.resolve(name)))
                .map(report -> new ReportReference(report.seriesInstanceUid(), report.sopInstanceUid()));
    }
}
