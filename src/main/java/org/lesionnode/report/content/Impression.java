package org.lesionnode.report.content;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.TrackedLesion;

/** The sentences that a radiologist can paste into a report, and those that say how far to trust them. */
@Internal
public final class Impression {
    private Impression() {}

    public static String of(Content content) {
        int warnings = content.warnings().size();
        return content.change()
                        .map(change -> sinceThen(change) + " " + totals(change, content.findings()))
                        .orElseGet(() -> alone(content))
                + " This is an automatic result that " + caveat(content)
                + (warnings == 0 ? "." : ", and it carries " + Sentences.counted(warnings, "warning") + ".");
    }

    private static String caveat(Content content) {
        Provenance.Review review = content.findings().provenance().review();
        return review != null
                ? review.reader() + " has " + verb(review)
                : "can miss small " + (content.change().isPresent() ? "changes" : "lesions");
    }

    /** Who has checked the findings, and what they changed. Absent if nobody has. */
    public static Optional<String> review(Findings findings) {
        return Optional.ofNullable(findings.provenance().review())
                .map(review -> review.corrected()
                        ? "A person has corrected the lesions: %s. Compared with this model's %s, %d left out and %d outlined otherwise; %d added; %d given another location."
                                .formatted(
                                        review.reader(),
                                        Sentences.counted(review.modelLesions(), "lesion"),
                                        review.rejected(),
                                        review.redrawn(),
                                        review.added(),
                                        review.relabelled())
                        : "A person has reviewed the model's result, and changed nothing: " + review.reader() + ".");
    }

    /** The subject of a series, with a word that tells a reader's from the model's in a list of series. */
    public static String marked(String subject, Findings findings) {
        Provenance.Review review = findings.provenance().review();
        return review == null ? subject : subject + ", " + verb(review);
    }

    private static String verb(Provenance.Review review) {
        return review.corrected() ? "corrected" : "reviewed";
    }

    /** From the model pack. */
    public static String misses(Content content) {
        Provenance provenance = content.findings().provenance();
        String lesions = provenance.missedLesions().isEmpty()
                ? "What this model pack misses on such a scan has not been measured."
                : provenance.missedLesions();
        return content.change().isEmpty() ? lesions : (provenance.missedChanges() + " " + lesions).strip();
    }

    /** Absent when there are none. */
    public static Optional<String> possible(Content content) {
        int lesions = content.possibleLesions().size();
        int changes = content.change().map(change -> change.possible().size()).orElse(0);
        List<String> kinds = Stream.of(
                        Sentences.counted(changes, "possible new lesion"),
                        Sentences.counted(lesions, "possible lesion"))
                .filter(amount -> !amount.startsWith("0"))
                .toList();
        return kinds.isEmpty()
                ? Optional.empty()
                : Optional.of("Not counted, and dashed on the overlay: " + listed(kinds) + ".");
    }

    private static String alone(Content content) {
        Findings findings = content.findings();
        int count = findings.lesions().size();
        return (count == 0
                        ? "No lesion was detected in the brain."
                        : "%s of %s in all %s detected%s."
                                .formatted(
                                        Sentences.counted(count, "lesion"),
                                        millilitres(findings.volumeMm3()),
                                        count == 1 ? "was" : "were",
                                        areas(findings)))
                + " No earlier study was compared.";
    }

    private static String sinceThen(Change change) {
        List<TrackedLesion> fresh = change.with(ChangeStatus.NEW);
        List<String> parts = new ArrayList<>(List.of(
                fresh.isEmpty()
                        ? "no new lesion"
                        : Sentences.counted(fresh.size(), "new lesion") + " (" + places(fresh) + ")"));
        for (ChangeStatus status : List.of(ChangeStatus.ENLARGED, ChangeStatus.SHRUNK, ChangeStatus.RESOLVED)) {
            int count = change.with(status).size();
            if (count > 0 || status == ChangeStatus.ENLARGED) {
                parts.add((count == 0 ? "none" : count) + " " + Sentences.lowerCase(status.title()));
            }
        }
        return "Compared with the study of %s: %s.".formatted(Sentences.dateOf(change.prior()), listed(parts));
    }

    private static String places(List<TrackedLesion> lesions) {
        Map<Location, Long> counts = lesions.stream()
                .collect(Collectors.groupingBy(TrackedLesion::location, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(place -> (counts.size() > 1 ? place.getValue() + " " : "")
                        + Sentences.lowerCase(place.getKey().title()))
                .collect(Collectors.joining(", "));
    }

    private static String totals(Change change, Findings findings) {
        return "The lesion load is %s in %s (previously %s in %d)%s."
                .formatted(
                        millilitres(change.volumeNowMm3()),
                        Sentences.counted(change.countNow(), "lesion"),
                        millilitres(change.volumeThenMm3()),
                        change.countThen(),
                        areas(findings));
    }

    private static String areas(Findings findings) {
        List<String> areas = Sentences.mcDonaldAreas(findings);
        return areas.isEmpty() ? "" : ", with " + listed(areas) + " involvement";
    }

    private static String listed(List<String> parts) {
        int last = parts.size() - 1;
        return last == 0 ? parts.get(0) : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
    }

    /** With no more digits than a reader can use. */
    public static String inMillilitres(double volumeMm3) {
        return String.format(Locale.ROOT, volumeMm3 > 0 && volumeMm3 < 100 ? "%.3f" : "%.2f", volumeMm3 / 1000);
    }

    private static String millilitres(double volumeMm3) {
        return inMillilitres(volumeMm3) + " ml";
    }
}
