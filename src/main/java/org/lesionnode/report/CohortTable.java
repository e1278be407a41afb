package org.lesionnode.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.Result;

/** The lines of a batch's pooled table. What was not measured is empty, never zero. */
public final class CohortTable {
    private CohortTable() {}

    public static String header() {
        return Csv.line(columns());
    }

    @Deprecated
    public static String done(
            String name, List<Blob> blobs, @Nullable Findings findings, Provenance provenance, List<String> warnings) {
        return findings == null ? unlocated(name, blobs, provenance, warnings) : done(name, Content.resultOf(findings));
    }

    @Internal
    public static String done(String name, Result result) {
        Stream<String> locations = result.locations().stream()
                .flatMap(place -> Stream.of(
                        Integer.toString(place.lesionCount()),
                        Tables.rounded(place.volumeMm3(), 3).toString()));
        return row(
                name,
                Tables.load(result),
                locations.toList(),
                result.inputs().model().sequences(),
                result.warnings());
    }

    @Internal
    public static String unlocated(String name, List<Blob> blobs, Provenance provenance, List<String> warnings) {
        return row(
                name,
                Tables.load(blobs),
                Collections.nCopies(2 * Location.values().length, ""),
                provenance.sequences(),
                warnings);
    }

    private static String row(
            String name, String load, List<String> locations, List<String> sequences, List<String> warnings) {
        List<String> cells = new ArrayList<>(List.of(name, warnings.isEmpty() ? "done" : "warning"));
        cells.addAll(List.of(load.split(",", -1)));
        cells.addAll(locations);
        cells.add(String.join("+", sequences));
        cells.add(String.join(" ", warnings));
        return Csv.line(cells);
    }

    public static String failed(String name, String cause) {
        List<String> cells = new ArrayList<>(List.of(name, "failed"));
        cells.addAll(Collections.nCopies(columns().size() - 3, ""));
        cells.add(cause);
        return Csv.line(cells);
    }

    private static List<String> columns() {
        List<String> columns = new ArrayList<>(List.of("Case", "Status", "Num_Lesions", "Num_Vox", "Lesion_Volume"));
        for (Location location : Location.values()) {
            columns.addAll(List.of(location.title() + "_Num_Lesions", location.title() + "_Lesion_Volume"));
        }
        columns.addAll(List.of("Sequences", "Message"));
        return columns;
    }
}
