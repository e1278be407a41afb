package org.lesionnode.report.content;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.VisitTotals;

/** The findings in words. */
public final class Sentences {
    private static final String UNCERTAIN = " (uncertain)";

    private Sentences() {}

    public static String counted(int count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    public static String millilitres(double volumeMm3) {
        return String.format(Locale.ROOT, "%.3f ml", volumeMm3 / 1000);
    }

    public static String dateOf(VisitTotals visit) {
        LocalDate date = visit.visit().date();
        return date == null ? "unknown date" : date.toString();
    }

    public static String title(Content content) {
        boolean compared = content.change().isPresent();
        // Shorter with the mark, since a Series Description has 64 characters.
        return content.findings().provenance().review() != null
                ? Impression.marked(compared ? "MS follow-up" : "MS report", content.findings())
                : compared ? "MS lesion follow-up" : "MS lesion report";
    }

    public static String of(QualityCheck check) {
        return "%s: %s. %s".formatted(check.name(), check.passed() ? "passed" : "FAILED", check.verdict());
    }

    public static String qualityVerdict(Content content) {
        int warnings = content.warnings().size();
        return warnings > 0
                ? "Read with caution: " + counted(warnings, "warning")
                : "No warnings; " + counted(content.checks().size(), "quality check") + " passed";
    }

    public static String summary(Findings findings) {
        if (findings.lesions().isEmpty()) {
            return "No lesions were found.";
        }
        return amount(findings.lesions().size(), findings.volumeMm3())
                + Stream.of(Location.values())
                        .map(location -> location.title() + ": "
                                + amount(findings.in(location).size(), findings.volumeMm3(location)))
                        .collect(Collectors.joining(". ", " in all. ", "."));
    }

    /** Absent when none involves the cortex: most packs do not look, so "none" would mislead. */
    public static Optional<String> cortical(Findings findings) {
        return cortical(findings, lesion -> String.valueOf(lesion.number()));
    }

    @Internal
    public static Optional<String> cortical(Findings findings, Function<Lesion, String> numbering) {
        String kinds = Stream.of(Cortical.values())
                .flatMap(kind -> {
                    List<String> numbers = findings.lesions().stream()
                            .filter(lesion -> lesion.cortical() == kind)
                            .map(numbering)
                            .distinct()
                            .toList();
                    return numbers.isEmpty()
                            ? Stream.empty()
                            : Stream.of("%d %s (%s %s)"
                                    .formatted(
                                            numbers.size(),
                                            lowerCase(kind.title()),
                                            numbers.size() == 1 ? "lesion" : "lesions",
                                            String.join(", ", numbers)));
                })
                .collect(Collectors.joining("; "));
        return kinds.isEmpty() ? Optional.empty() : Optional.of("Lesions that involve the cortex: " + kinds + ".");
    }

    /** Such as "periventricular" and "juxtacortical (uncertain)". */
    public static List<String> mcDonaldAreas(Findings findings) {
        return findings.mcDonaldAreas().stream()
                .map(area -> lowerCase(area.title())
                        + (findings.uncertainMcDonaldAreas().contains(area) ? UNCERTAIN : ""))
                .toList();
    }

    public static String mcDonald(Findings findings) {
        List<String> areas = mcDonaldAreas(findings);
        return ("%d of the 3 areas in the brain %s a lesion of 3 mm or more%s. The spinal cord and the optic nerves were not assessed,"
                        + " nor were enhancement, central veins or paramagnetic rims. The areas are those of the criteria of 2017.")
                .formatted(
                        areas.size(),
                        areas.size() == 1 ? "holds" : "hold",
                        areas.isEmpty() ? "" : ": " + String.join(", ", areas));
    }

    public static String sequences(Content content) {
        return "Analysed: %s. Input to the lesion model: %s."
                .formatted(
                        String.join(", ", content.series()),
                        String.join(", ", content.findings().provenance().sequences()));
    }

    public static Optional<String> notCompared(Content content) {
        return content.prior().whyNotCompared().map(reason -> "Not compared with an earlier study. " + reason);
    }

    public static String change(Change change) {
        return "Since the study of %s: %s. %s appeared and %s disappeared."
                .formatted(
                        dateOf(change.prior()),
                        counts(change),
                        millilitres(change.appearedMm3()),
                        millilitres(change.disappearedMm3()));
    }

    /** Such as "2 new, 1 enlarged, 9 stable, 0 shrunk, 0 resolved". */
    @Internal
    public static String counts(Change change) {
        return Stream.of(ChangeStatus.values())
                .map(status -> change.with(status).size() + " " + lowerCase(status.title()))
                .collect(Collectors.joining(", "));
    }

    public static String whoseVolumes(Change change) {
        return ("Each visit's own analysis found %s then and %s now; do not subtract these. The comparison completes each"
                        + " visit's lesions with the other's, and has %s then and %s now. All figures of change are the"
                        + " comparison's; changes under %d cubic millimetres do not count.")
                .formatted(
                        millilitres(change.prior().ownVolumeMm3()),
                        millilitres(change.current().ownVolumeMm3()),
                        millilitres(change.volumeThenMm3()),
                        millilitres(change.volumeNowMm3()),
                        Math.round(Change.SMALLEST_MM3));
    }

    /** Such as "Periventricular, left". */
    @Internal
    public static String place(Location location, Side side) {
        return location.title() + ", " + lowerCase(side.name());
    }

    /** Such as "Periventricular, left (uncertain)". */
    @Internal
    public static String place(Location location, Side side, boolean uncertain) {
        return place(location, side) + (uncertain ? UNCERTAIN : "");
    }

    public static String lowerCase(String title) {
        return title.toLowerCase(Locale.ROOT);
    }

    private static String amount(int count, double volumeMm3) {
        return count == 0 ? "none" : counted(count, "lesion") + ", " + millilitres(volumeMm3);
    }
}
