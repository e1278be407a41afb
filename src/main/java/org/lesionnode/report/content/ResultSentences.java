package org.lesionnode.report.content;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.ReaderChanges;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Signature;
import org.lesionnode.result.TrendPoint;
import org.lesionnode.result.Version;
import org.lesionnode.result.Words;

/** A result in words, beyond its impression. */
@Internal
public final class ResultSentences {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd 'at' HH:mm:ss z", Locale.ROOT);

    private ResultSentences() {}

    public static String title(Result result) {
        boolean compared = result.compared().isPresent();
        // Shorter with the mark, since a Series Description has 64 characters.
        return result.signature() != null
                ? marked(compared ? "MS follow-up" : "MS report", result)
                : compared ? "MS lesion follow-up" : "MS lesion report";
    }

    /** The subject of a series, with a word that tells a signed one in a list of series. */
    public static String marked(String subject, Result result) {
        return subject + Words.signedAs(result).map(verb -> ", " + verb).orElse("");
    }

    /** Which version it is, and what it replaces and why. Absent unless a node has issued it. */
    public static Optional<String> version(Result result) {
        Version version = result.version();
        Version.Replaced replaced = version.replaces();
        return Optional.ofNullable(version.issued())
                .map(issued -> "Version %d, issued on %s.".formatted(version.number(), timeOf(issued))
                        + (replaced == null ? "" : " It replaces " + nameOf(replaced) + ". " + version.reason()));
    }

    private static String nameOf(Version.Replaced replaced) {
        Instant issued = replaced.issued();
        return replaced.number() == 0
                ? "the report that the study was not analysed"
                : "version " + replaced.number() + (issued == null ? "" : ", issued on " + timeOf(issued));
    }

    private static String timeOf(Instant time) {
        return TIME.format(time.atZone(ZoneId.systemDefault()));
    }

    /** Who has checked the result, and what they changed. Absent if no reader's decisions apply. */
    public static Optional<String> review(Result result) {
        ReaderChanges changes = result.readerChanges();
        Signature signature = result.signature();
        if (changes == null) {
            return Optional.empty();
        }
        if (signature == null) {
            return Optional.of(
                    "A reader's decisions on an earlier version are carried over, but nobody has checked this version."
                            + (changes.corrected() ? " " + inWords(changes) : ""));
        }
        if (!changes.corrected()) {
            return Optional.of(
                    "A person has reviewed the model's result, and changed nothing: " + signature.reader() + ".");
        }
        if (!changes.bySigner()) {
            return Optional.of("A person has reviewed the lesions: " + signature.reader() + ". " + inWords(changes)
                    + " That was decided at an earlier sign-off.");
        }
        return Optional.of("A person has corrected the lesions: " + signature.reader() + ". " + inWords(changes)
                + (changes.earlier() == 0
                        ? ""
                        : " Of these decisions, %d %s made at an earlier sign-off."
                                .formatted(changes.earlier(), changes.earlier() == 1 ? "was" : "were")));
    }

    private static String inWords(ReaderChanges changes) {
        return "Changes to the %s that the analysis found: %s."
                .formatted(Words.counted(changes.modelLesions(), "lesion"), changes.inWords());
    }

    public static String of(QualityCheck check) {
        return "%s: %s. %s".formatted(check.name(), check.passed() ? "passed" : "FAILED", check.verdict());
    }

    public static String qualityVerdict(Result result) {
        return result.hasWarnings()
                ? "Read with caution: " + Words.counted(result.warnings().size(), "warning")
                : "No warnings; " + Words.counted(result.checks().size(), "quality check") + " passed";
    }

    public static String summary(Result result) {
        if (result.total().lesionCount() == 0) {
            return "No lesions were found.";
        }
        return amount(result.total().lesionCount(), result.total().volumeMm3())
                + result.locations().stream()
                        .map(place -> place.location().title() + ": " + amount(place.lesionCount(), place.volumeMm3()))
                        .collect(Collectors.joining(". ", " in all. ", "."));
    }

    private static String amount(int count, double volumeMm3) {
        return count == 0 ? "none" : Words.counted(count, "lesion") + ", " + Words.exactMl(volumeMm3);
    }

    /** Absent when none involves the cortex: most packs do not look, so "none" would mislead. */
    public static Optional<String> cortical(Result result) {
        List<String> kinds = new ArrayList<>();
        for (Cortical kind : Cortical.values()) {
            List<Integer> numbers = result.lesions().stream()
                    .filter(lesion -> lesion.cortical() == kind)
                    .map(ResultLesion::number)
                    .toList();
            if (!numbers.isEmpty()) {
                kinds.add("%d %s (%s %s)"
                        .formatted(
                                numbers.size(),
                                Words.of(kind),
                                numbers.size() == 1 ? "lesion" : "lesions",
                                StringUtils.join(numbers, ", ")));
            }
        }
        return kinds.isEmpty()
                ? Optional.empty()
                : Optional.of("Lesions that involve the cortex: " + String.join("; ", kinds) + ".");
    }

    public static String mcDonald(Result result) {
        List<String> areas = Words.mcDonaldAreas(result);
        List<String> uncertain = Words.lowConfidenceAreas(result);
        if (!result.assessesMcDonald()) {
            return "The areas were not assessed.";
        }
        return "%d of the 3 areas in the brain %s a lesion of 3 mm or more%s."
                        .formatted(
                                areas.size(),
                                areas.size() == 1 ? "holds" : "hold",
                                areas.isEmpty() ? "" : ": " + String.join(", ", areas))
                + (uncertain.isEmpty()
                        ? ""
                        : " Uncertain and not counted, since %s: %s."
                                .formatted(
                                        result.nonSpecific() ? "the spots are non-specific" : "the confidence is low",
                                        String.join(", ", uncertain)))
                + " The criteria of 2024 have five areas. The spinal cord and the optic nerves were not assessed, nor were"
                + " enhancement, central veins or paramagnetic rims."
                + (result.ageCaution()
                        ? " From the age of 50, the criteria advise further evidence, because vascular lesions are common."
                        : "");
    }

    public static String sequences(Result result) {
        return "Analysed: %s. Input to the lesion model: %s."
                .formatted(
                        result.inputs().series().stream()
                                .map(Inputs.InputSeries::title)
                                .collect(Collectors.joining(", ")),
                        String.join(", ", result.inputs().model().sequences()));
    }

    /** Absent when there are none. */
    public static Optional<String> possible(Result result) {
        int changes =
                result.compared().map(change -> change.possibleChanges().size()).orElse(0);
        List<String> kinds = Stream.of(
                        Words.counted(changes, "possible new lesion"),
                        Words.counted(result.possibleLesions().size(), "possible lesion"))
                .filter(amount -> !amount.startsWith("0"))
                .toList();
        return kinds.isEmpty()
                ? Optional.empty()
                : Optional.of("Not counted, and dashed on the overlay: " + Words.listed(kinds) + ".");
    }

    /** A line for each measurement that has no layout of its own. */
    public static List<String> otherMeasurements(Result result) {
        return result.otherMeasurements().stream()
                .flatMap(group -> group.measurements().stream().map(each -> Words.of(group, each)))
                .toList();
    }

    public static Optional<String> notCompared(Result result) {
        return Optional.ofNullable(result.notCompared())
                .map(why -> "Not compared with an earlier study. " + why.reason());
    }

    public static String change(ChangeSummary change) {
        return "Since the study of %s: %s".formatted(change.prior().dateInWords(), countsAndVolumes(change));
    }

    /** Such as "2 new, 1 enlarged, 9 stable, 0 shrunk, 0 resolved. 0.120 ml appeared and 0.000 ml disappeared." */
    public static String countsAndVolumes(ChangeSummary change) {
        return "%s. %s appeared and %s disappeared."
                .formatted(
                        Stream.of(ChangeStatus.values())
                                .map(status -> change.byStatus().with(status) + " " + Words.of(status))
                                .collect(Collectors.joining(", ")),
                        Words.exactMl(change.appearedMm3()),
                        Words.exactMl(change.disappearedMm3()));
    }

    public static String basisOfVolumes(ChangeSummary change) {
        return "Both totals are computed from the two studies together. A lesion that is visible in both counts in both, even if it was missed in one."
                + " Changes under %d cubic millimetres do not count.".formatted(Math.round(Change.SMALLEST_MM3))
                + revision(change).map(sentence -> " " + sentence).orElse("");
    }

    /** Absent if the prior's figures stand as they were. */
    public static Optional<String> revision(ChangeSummary change) {
        TrendPoint prior = change.prior();
        return Optional.ofNullable(prior.revisedFrom())
                .map(was -> "This comparison revises the prior study's figures, from %s and %s to %s and %s."
                        .formatted(
                                Words.counted(was.lesionCount(), "lesion"), Words.exactMl(was.volumeMm3()),
                                Words.counted(prior.lesionCount(), "lesion"), Words.exactMl(prior.volumeMm3())));
    }
}
