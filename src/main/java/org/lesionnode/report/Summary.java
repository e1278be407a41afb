package org.lesionnode.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.Result;
import org.lesionnode.result.Words;

/** The findings in a few lines, for a terminal. */
public final class Summary {
    private Summary() {}

    @Deprecated
    public static List<String> of(Findings findings) {
        return of(Content.resultOf(findings));
    }

    @Internal
    public static List<String> of(Result result) {
        List<String> lines = new ArrayList<>();
        lines.add(
                row("All lesions", result.total().lesionCount(), result.total().volumeMm3()));
        result.locations()
                .forEach(place ->
                        lines.add(row("  " + place.location().title(), place.lesionCount(), place.volumeMm3())));
        ResultSentences.cortical(result).ifPresent(lines::add);
        lines.addAll(ResultSentences.otherMeasurements(result));
        if (!result.possibleLesions().isEmpty()) {
            lines.add("Possible lesions, not counted above: "
                    + result.possibleLesions().size());
        }
        String areas = String.join(", ", Words.mcDonaldAreas(result));
        if (result.assessesMcDonald()) {
            lines.add(
                    "McDonald areas with a lesion of 3 mm or more: " + (areas.isEmpty() ? "none in the brain" : areas));
        }
        if (result.nonSpecific()) {
            lines.add("The lesions are small and non-specific.");
        } else if (!Words.lowConfidenceAreas(result).isEmpty()) {
            lines.add("Uncertain areas, not counted: " + String.join(", ", Words.lowConfidenceAreas(result)));
        }
        return lines;
    }

    public static String total(String title, List<Blob> blobs) {
        return row(
                title, blobs.size(), blobs.stream().mapToDouble(Blob::volumeMm3).sum());
    }

    public static String row(String title, int count, double volumeMm3) {
        return String.format(Locale.ROOT, "%-18s %4d %8s ml", title, count, Words.inMl(volumeMm3));
    }
}
