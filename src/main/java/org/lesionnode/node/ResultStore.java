package org.lesionnode.node;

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

/** A study's results in the data folder: a folder for each series, named by its kind and UID, and the page's pictures. */
final class ResultStore {
    /** One name whatever the reason, so that a study that trickles in earns one refusal and not one a series. */
    static final String REFUSAL = "refusal";

    private final DataFolder data;

    ResultStore(DataFolder data) {
        this.data = data;
    }

    /** A refusal is an SR. A kind that only a later version knows goes to every destination. */
    static boolean isFor(Destination destination, String series) {
        Optional<ResultKind> kind =
                series.equals(REFUSAL) ? Optional.of(ResultKind.SR) : ResultKind.ofKey(kindOf(series));
        return kind.map(destination.outputs()::contains).orElse(true);
    }

    static String kindOf(String series) {
        return series.replaceFirst("-\\p{XDigit}+$", "");
    }

    /** Returns the names of the series, in the order of the files. */
    List<String> keep(StudyId study, List<Path> files, Scratch scratch) throws IOException {
        Map<String, List<Path>> bySeries = new LinkedHashMap<>();
        List<Path> previews = new ArrayList<>();
        for (Path file : files) {
            String name = file.getFileName().toString();
            if (name.endsWith(".dcm")) {
                String kind = name.replaceFirst("(-\\d+)?\\.dcm$", "");
                String series =
                        kind + "-" + Names.digestOf(InstanceIdentity.read(file).seriesInstanceUid());
                bySeries.computeIfAbsent(series, unused -> new ArrayList<>()).add(file);
            } else if (!name.equals(Visits.fileName(study))) {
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
    void keepSeries(StudyId study, String series, List<Path> files, Scratch scratch) throws IOException {
        if (!Files.exists(data.results(study, series))) {
            Durably.createFolders(data.results(study, ""));
            moveAsOne(files, data.results(study, series), scratch);
        }
    }

    private static void moveAsOne(List<Path> files, Path target, Scratch scratch) throws IOException {
        Path whole = scratch.subfolder().folder();
        for (Path file : files) {
            Durably.sync(Files.move(file, whole.resolve(file.getFileName())));
        }
        Durably.move(whole, target);
    }
}
