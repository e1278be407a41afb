package org.lesionnode.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.content.Sentences;

/** The findings in a few lines, for a terminal. */
public final class Summary {
    private Summary() {}

    public static List<String> of(Findings findings) {
        List<String> lines = new ArrayList<>();
        lines.add(row("All lesions", findings.lesions().size(), findings.volumeMm3()));
        for (Location location : Location.values()) {
            lines.add(row("  " + location.title(), findings.in(location).size(), findings.volumeMm3(location)));
        }
        for (Cortical kind : Cortical.values()) {
            List<Blob> blobs = findings.lesions().stream()
                    .filter(lesion -> lesion.cortical() == kind)
                    .map(Lesion::blob)
                    .toList();
            if (!blobs.isEmpty()) {
                lines.add(total(kind.title(), blobs));
            }
        }
        if (!findings.possibleLesions().isEmpty()) {
            lines.add("Possible lesions, not counted above: "
                    + findings.possibleLesions().size());
        }
        String areas = String.join(", ", Sentences.mcDonaldAreas(findings));
        lines.add("McDonald areas with a lesion of 3 mm or more: " + (areas.isEmpty() ? "none in the brain" : areas));
        return lines;
    }

    public static String total(String title, List<Blob> blobs) {
        return row(
                title, blobs.size(), blobs.stream().mapToDouble(Blob::volumeMm3).sum());
    }

    public static String row(String title, int count, double volumeMm3) {
        return String.format(Locale.ROOT, "%-18s %4d %8.2f ml", title, count, volumeMm3 / 1000);
    }
}
