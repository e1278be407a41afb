package org.lesionnode.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;

/** The sentences that a radiologist can paste into a report. */
final class Impression {
    private Impression() {}

    static String of(Result result) {
        int warnings = result.warnings().size();
        return result.compared()
                        .map(change -> sinceThen(result, change) + " " + totals(result, change))
                        .orElseGet(() -> alone(result))
                + " This is an automatic result that " + caveat(result)
                + (warnings == 0 ? "." : ", and it carries " + Words.counted(warnings, "warning") + ".");
    }

    private static String caveat(Result result) {
        Signature signature = result.signature();
        ReaderChanges changes = result.readerChanges();
        return signature != null
                ? signature.reader() + " has " + (changes != null && changes.bySigner() ? "corrected" : "reviewed")
                : "can miss small " + (result.compared().isPresent() ? "changes" : "lesions");
    }

    private static String alone(Result result) {
        int count = result.total().lesionCount();
        return (count == 0
                        ? "No lesion was detected in the brain."
                        : "%s of %s in all %s detected%s."
                                .formatted(
                                        Words.counted(count, "lesion"),
                                        Words.ml(result.total().volumeMm3()),
                                        count == 1 ? "was" : "were",
                                        areas(result)))
                + " No earlier study was compared.";
    }

    private static String sinceThen(Result result, ChangeSummary change) {
        int fresh = change.byStatus().newLesions();
        List<String> parts = new ArrayList<>(List.of(
                fresh == 0 ? "no new lesion" : Words.counted(fresh, "new lesion") + " (" + placesOfNew(result) + ")"));
        for (ChangeStatus status : List.of(ChangeStatus.ENLARGED, ChangeStatus.SHRUNK, ChangeStatus.RESOLVED)) {
            int count = change.byStatus().with(status);
            if (count > 0 || status == ChangeStatus.ENLARGED) {
                parts.add((count == 0 ? "none" : count) + " " + Words.of(status));
            }
        }
        return "Compared with the study of %s: %s.".formatted(change.prior().dateInWords(), Words.listed(parts));
    }

    private static String placesOfNew(Result result) {
        Map<Location, Long> counts = result.with(ChangeStatus.NEW).stream()
                .collect(Collectors.groupingBy(ResultLesion::location, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(place -> (counts.size() > 1 ? place.getValue() + " " : "") + Words.of(place.getKey()))
                .collect(Collectors.joining(", "));
    }

    private static String totals(Result result, ChangeSummary change) {
        return "The lesion load is %s in %s (previously %s in %d%s)%s."
                .formatted(
                        Words.ml(result.total().volumeMm3()),
                        Words.counted(result.total().lesionCount(), "lesion"),
                        Words.ml(change.then().volumeMm3()),
                        change.then().lesionCount(),
                        change.prior().revisedFrom() == null ? "" : ", as revised by this comparison",
                        areas(result));
    }

    private static String areas(Result result) {
        List<String> areas = Words.mcDonaldAreas(result);
        return areas.isEmpty() ? "" : ", with " + Words.listed(areas) + " involvement";
    }
}
