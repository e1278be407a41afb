package org.lesionnode.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;

/** The lines of a batch's pooled table. What was not measured is empty, never zero. */
public final class CohortTable {
    private CohortTable() {}

    public static String header() {
        return Csv.line(columns());
    }

    /** There are no findings when the lesions were not located. */
    public static String done(
            String name, List<Blob> blobs, @Nullable Findings findings, Provenance provenance, List<String> warnings) {
        List<String> cells = new ArrayList<>(List.of(name, warnings.isEmpty() ? "done" : "warning"));
        cells.addAll(List.of(Tables.load(blobs).split(",", -1)));
        for (Location location : Location.values()) {
            cells.add(
                    findings == null
                            ? ""
                            : Integer.toString(findings.in(location).size()));
            cells.add(
                    findings == null
                            ? ""
                            : Tables.rounded(findings.volumeMm3(location), 3).toString());
        }
        cells.add(String.join("+", provenance.sequences()));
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
