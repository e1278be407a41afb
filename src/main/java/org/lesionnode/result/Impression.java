package org.lesionnode.result;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;

/** The sentences that a radiologist can dictate. What matters most comes first. */
final class Impression {
    /** A warning says what is wrong in its first clause, and then the details and what follows from it. */
    private static final Pattern AFTER_FIRST_CLAUSE =
            Pattern.compile("([:;] |\\.( |$)| \\(|, (which|whose|from|so) ).*");

    private Impression() {}

    static String of(Result result) {
        Stream<String> findings =
                result.compared().map(change -> sinceThen(result, change)).orElseGet(() -> alone(result));
        return Stream.concat(findings, Stream.of(ageCaution(result), warnings(result), caveat(result)))
                .filter(sentence -> !sentence.isEmpty())
                .collect(Collectors.joining(" "));
    }

    private static Stream<String> alone(Result result) {
        int count = result.total().lesionCount();
        String found = count == 0
                ? "No lesion was detected in the brain."
                : "%s of %s in all %s detected%s."
                        .formatted(
                                Words.counted(count, result.nonSpecific() ? "small, non-specific spot" : "lesion"),
                                Words.ml(result.total().volumeMm3()),
                                count == 1 ? "was" : "were",
                                areas(result));
        return Stream.of(
                found,
                result.nonSpecific() ? "" : largest(result.present(), "lesion"),
                uncertainAreas(result),
                "No earlier study was compared.");
    }

    private static Stream<String> sinceThen(Result result, ChangeSummary change) {
        List<ResultLesion> fresh = result.with(ChangeStatus.NEW);
        List<ResultLesion> enlarged = result.with(ChangeStatus.ENLARGED);
        String since = " since the study of " + change.prior().dateInWords();
        String activity = fresh.isEmpty() && enlarged.isEmpty()
                ? "There is no new or enlarged lesion" + since + "."
                : "There is activity%s: %s and %s."
                        .formatted(
                                since,
                                fresh.isEmpty()
                                        ? "no new lesion"
                                        : Words.counted(fresh.size(), "new lesion") + " (" + places(fresh) + ")",
                                enlarged.isEmpty() ? "none enlarged" : enlarged.size() + " enlarged");
        return Stream.of(
                activity,
                fresh.isEmpty() ? largest(enlarged, "enlarged lesion") : largest(fresh, "new lesion"),
                load(result, change),
                decreases(change.byStatus()),
                result.nonSpecific() ? "The lesions are small and non-specific." : uncertainAreas(result));
    }

    private static String largest(List<ResultLesion> largestFirst, String kind) {
        if (largestFirst.isEmpty()) {
            return "";
        }
        ResultLesion lesion = largestFirst.get(0);
        return "The %s is %s %s, and measures %d mm."
                .formatted(
                        largestFirst.size() == 1 ? kind : "largest " + kind,
                        Words.of(lesion.side()),
                        Words.of(lesion.location()),
                        Math.max(1, Math.round(lesion.longAxisMm())));
    }

    private static String places(List<ResultLesion> lesions) {
        Map<Location, Long> counts = lesions.stream()
                .collect(Collectors.groupingBy(ResultLesion::location, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(place -> (counts.size() > 1 ? place.getValue() + " " : "") + Words.of(place.getKey()))
                .collect(Collectors.joining(", "));
    }

    private static String load(Result result, ChangeSummary change) {
        return "The lesion load is %s in %s (previously %s in %d%s)%s."
                .formatted(
                        Words.ml(result.total().volumeMm3()),
                        Words.counted(result.total().lesionCount(), "lesion"),
                        Words.ml(change.then().volumeMm3()),
                        change.then().lesionCount(),
                        change.prior().revisedFrom() == null ? "" : ", as revised by this comparison",
                        areas(result));
    }

    private static String decreases(StatusCounts counts) {
        List<String> parts = Stream.of(ChangeStatus.SHRUNK, ChangeStatus.RESOLVED)
                .filter(status -> counts.with(status) > 0)
                .map(status -> counts.with(status) + (counts.with(status) == 1 ? " has " : " have ") + Words.of(status))
                .toList();
        return parts.isEmpty() ? "" : "Of the earlier lesions, " + Words.listed(parts) + ".";
    }

    private static String areas(Result result) {
        List<String> areas = Words.mcDonaldAreas(result);
        return areas.isEmpty() ? "" : ", with " + Words.listed(areas) + " involvement";
    }

    private static String uncertainAreas(Result result) {
        List<String> areas = Words.lowConfidenceAreas(result);
        return areas.isEmpty() || result.nonSpecific()
                ? ""
                : StringUtils.capitalize(Words.listed(areas)) + " involvement is uncertain.";
    }

    private static String ageCaution(Result result) {
        return result.ageCaution()
                        && result.comparison() == null
                        && !result.mcDonaldAreas().isEmpty()
                ? "From the age of 50, such lesions are often vascular."
                : "";
    }

    private static String warnings(Result result) {
        return result.hasWarnings()
                ? result.warnings().stream()
                        .map(warning -> AFTER_FIRST_CLAUSE.matcher(warning).replaceFirst(""))
                        .map(clause -> clause.matches("[A-Z][a-z ].*") ? StringUtils.uncapitalize(clause) : clause)
                        .distinct()
                        .collect(Collectors.joining("; ", "Read with caution: ", "."))
                : "";
    }

    private static String caveat(Result result) {
        Signature signature = result.signature();
        ReaderChanges changes = result.readerChanges();
        return "This is an automatic result that "
                + (signature != null
                        ? signature.reader() + " has "
                                + (changes != null && changes.bySigner() ? "corrected." : "reviewed.")
                        : "can miss small %s and can mark false ones."
                                .formatted(result.compared().isPresent() ? "changes" : "lesions"));
    }
}
