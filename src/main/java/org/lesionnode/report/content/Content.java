package org.lesionnode.report.content;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.OutlinedResult;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultDraft;

/**
 * A visit's findings, with what only its headers and its history tell. Its result is made from these.
 *
 * @param series in words, such as "FLAIR (series 3)"
 */
public record Content(
        Findings findings,
        List<String> series,
        List<QualityCheck> inputChecks,
        List<String> inputWarnings,
        Prior prior) {
    public Content {
        series = List.copyOf(series);
        inputChecks = List.copyOf(inputChecks);
        inputWarnings = List.copyOf(inputWarnings);
        if (prior.change()
                .filter(change -> !change.grid().coincidesWith(findings.grid()))
                .isPresent()) {
            throw new IllegalArgumentException("The change does not lie on the findings' grid");
        }
    }

    /** Of images that have no headers. */
    @Internal
    public static Content of(Findings findings, Prior prior) {
        return new Content(findings, findings.provenance().sequences(), List.of(), List.of(), prior);
    }

    /** For the released methods that take findings alone. */
    @Internal
    public static Result resultOf(Findings findings) {
        return of(findings, Prior.NONE).outlined().result();
    }

    /** For the released methods that take a change alone. */
    @Internal
    public static Result resultOf(Change change) {
        Provenance unknown = new Provenance("", "", "", List.of(), "", "");
        Findings none = new Findings(
                change.grid(), List.of(), unknown, List.of(), List.of(), List.of(), List.of(), List.of(), true);
        return of(none, Prior.compared(change, "", List.of())).outlined().result();
    }

    /** The key names the visit in the tracking ids of a first scan. */
    @Internal
    public OutlinedResult outlined(Inputs.InputImages images, String visitKey) {
        return outlined(images, Review.none(findings, change().orElse(null), visitKey));
    }

    @Internal
    public OutlinedResult outlined(Inputs.InputImages images, Review review) {
        return new ResultDraft(
                        findings.withQuality(warnings(), checks()),
                        images,
                        change().orElse(null),
                        prior.identity(),
                        prior.images().orElse(null),
                        prior.notCompared())
                .finish(review);
    }

    /** Without the identity of the images. */
    @Internal
    public OutlinedResult outlined() {
        return outlined(Inputs.InputImages.titled(series), "1");
    }

    public Optional<Change> change() {
        return prior.change();
    }

    public List<QualityCheck> checks() {
        List<QualityCheck> ofPair =
                change().map(change -> change.assessment().checks()).orElse(List.of());
        return Stream.of(findings.checks(), inputChecks, ofPair)
                .flatMap(List::stream)
                .toList();
    }

    /** Every reason for doubt once, those of the failed checks included. */
    public List<String> warnings() {
        return Stream.of(
                        findings.warnings(),
                        inputWarnings,
                        checks().stream()
                                .filter(check -> !check.passed())
                                .map(QualityCheck::verdict)
                                .toList(),
                        change().map(Change::warnings).orElse(List.of()),
                        prior.warnings())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    public boolean isDoubtful() {
        return !warnings().isEmpty();
    }

    /** The tracked lesions that are none of the visit's own: resolved, or found only by the comparison. */
    @Deprecated
    public List<TrackedLesion> onlyInComparison() {
        return tracked().filter(lesion -> lesion.lesionNumbers().isEmpty()).toList();
    }

    /** The older lesions that have gained anywhere, even those that have lost more elsewhere. The enlarged lead. */
    @Deprecated
    public List<TrackedLesion> grown() {
        return tracked()
                .filter(lesion -> lesion.status() != ChangeStatus.NEW && lesion.appearedMm3() > 0)
                .toList();
    }

    /** Its own lesions' numbers, such as "4" or "4+9". Those that have none are C1, C2 and so on. No output uses these. */
    @Deprecated
    public String labelOf(TrackedLesion lesion) {
        return lesion.lesionNumbers().isEmpty()
                ? "C" + (onlyInComparison().indexOf(lesion) + 1)
                : lesion.lesionNumbers().stream().map(String::valueOf).collect(Collectors.joining("+"));
    }

    /** Differs when the reports would. */
    @Deprecated
    public String fingerprint() {
        return outlined().result().id();
    }

    private Stream<TrackedLesion> tracked() {
        return change().stream().flatMap(change -> change.lesions().stream());
    }
}
