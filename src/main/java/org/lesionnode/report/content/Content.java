package org.lesionnode.report.content;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.Fingerprint;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.VisitTotals;

/**
 * A visit's findings, with what only its headers and its history tell.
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

    public Optional<Change> change() {
        return prior.change();
    }

    public List<QualityCheck> checks() {
        return Stream.concat(findings.checks().stream(), inputChecks.stream()).toList();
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
    public List<TrackedLesion> onlyInComparison() {
        return change().stream()
                .flatMap(change -> change.lesions().stream())
                .filter(lesion -> lesion.lesionNumbers().isEmpty())
                .toList();
    }

    /** The older lesions that have gained anywhere, even those that have lost more elsewhere. The enlarged lead. */
    public List<TrackedLesion> grown() {
        return change().stream()
                .flatMap(change -> change.lesions().stream()
                        .filter(lesion -> lesion.status() != ChangeStatus.NEW)
                        .filter(lesion -> lesion.voxels().anyMatch(change.appeared()::get)))
                .toList();
    }

    /** Its own lesions' numbers, such as "4" or "4+9". Those that have none are C1, C2 and so on. */
    public String labelOf(TrackedLesion lesion) {
        return lesion.lesionNumbers().isEmpty()
                ? "C" + (onlyInComparison().indexOf(lesion) + 1)
                : lesion.lesionNumbers().stream().map(String::valueOf).collect(Collectors.joining("+"));
    }

    /** What the page and the overlay call it, which is the same at every visit. */
    @Internal
    public String numberOf(TrackedLesion lesion) {
        return change().map(change -> change.numbers().get(lesion.id()))
                .map(String::valueOf)
                .orElseGet(() -> labelOf(lesion));
    }

    @Internal
    public String numberOf(Lesion own) {
        return change().flatMap(
                        change -> change.of(own).map(tracked -> change.numbers().get(tracked.id())))
                .orElse(own.number())
                .toString();
    }

    /** Those of the findings that the comparison has not taken up, as a lesion or as a possible change. */
    @Internal
    public List<Lesion> possibleLesions() {
        Set<Integer> taken = change().stream()
                .flatMapToInt(change -> IntStream.concat(
                        change.lesions().stream().flatMapToInt(TrackedLesion::voxels),
                        change.possible().stream().flatMapToInt(Blob::voxels)))
                .boxed()
                .collect(Collectors.toSet());
        return findings.possibleLesions().stream()
                .filter(lesion -> lesion.blob().voxels().noneMatch(taken::contains))
                .toList();
    }

    /** Differs when the reports of the same lesions would: two objects that differ must never share a UID. */
    public String fingerprint() {
        Fingerprint all = new Fingerprint()
                .add(warnings())
                .add(prior.whyNotCompared().orElse(""))
                .add(prior.studyUid())
                .add(prior.edition());
        checks().forEach(check -> all.add(check.name()).add(check.passed()).add(check.verdict()));
        findings.possibleLesions().forEach(lesion -> all.add(lesion.blob().voxels()));
        all.add(prior.images().isPresent());
        change().ifPresent(change -> {
            change.possible().forEach(spot -> all.add(spot.voxels()));
            all.add(change.lesions().stream().map(this::numberOf).toList());
            all.add(change.alpha()).add(change.history().size());
            change.history().forEach(visit -> add(visit, all));
            change.lesions().forEach(lesion -> add(lesion, all));
            Stream.of(ChangeSegment.values()).forEach(segment -> all.add(change.voxelsOf(segment)));
        });
        return all.hex();
    }

    private static void add(VisitTotals visit, Fingerprint all) {
        all.add(visit.visit().key())
                .add(Sentences.dateOf(visit))
                .add(visit.ownCount())
                .add(visit.ownVolumeMm3())
                .add(visit.comparedCount())
                .add(visit.comparedVolumeMm3())
                .add(visit.newCount())
                .add(visit.enlargedCount())
                .add(visit.resolvedCount())
                .add(visit.appearedMm3())
                .add(visit.disappearedMm3());
    }

    private static void add(TrackedLesion lesion, Fingerprint all) {
        all.add(lesion.id().visit())
                .add(lesion.id().number())
                .add(lesion.mergedIds().size());
        lesion.mergedIds().forEach(id -> all.add(id.visit()).add(id.number()));
        all.add(lesion.lesionNumbers().stream().mapToInt(Integer::intValue))
                .add(lesion.status().name())
                .add(lesion.location().label())
                .add(lesion.locationUncertain())
                .add(lesion.side().name())
                .add(lesion.voxels());
    }
}
