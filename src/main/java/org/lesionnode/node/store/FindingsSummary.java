package org.lesionnode.node.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.report.content.Prior;

/**
 * A study's findings in numbers, for the status page and the table of all findings. It is a stored format.
 *
 * @param notCompared why there is no comparison, if an earlier study is known of
 * @param flair the fingerprint of the series that was analysed; absent in figures of release 0.1.0
 */
public record FindingsSummary(
        int lesions,
        double volumeMl,
        List<LesionLoad> locations,
        List<String> mcDonaldAreas,
        @Nullable SincePrior change,
        String notCompared,
        List<String> warnings,
        List<String> sequences,
        String model,
        String device,
        @Nullable String flair,
        Provenance.@Nullable Review review) {
    public record LesionLoad(String location, int lesions, double volumeMl) {}

    /** Those of the report. They are absent in figures of release 0.1.0. */
    public record ComparedTotals(int lesionsThen, double mlThen, int lesionsNow, double mlNow) {}

    /** Its counts and volumes are the comparison's, not the visit's own. */
    public record SincePrior(
            String priorStudyUid,
            String priorDate,
            int newLesions,
            int enlarged,
            int stable,
            int shrunk,
            int resolved,
            double appearedMl,
            double disappearedMl,
            @Nullable ComparedTotals totals) {
        static SincePrior of(Change change, String priorStudyUid) {
            return new SincePrior(
                    priorStudyUid,
                    Objects.toString(change.prior().visit().date(), ""),
                    change.with(ChangeStatus.NEW).size(),
                    change.with(ChangeStatus.ENLARGED).size(),
                    change.with(ChangeStatus.STABLE).size(),
                    change.with(ChangeStatus.SHRUNK).size(),
                    change.with(ChangeStatus.RESOLVED).size(),
                    ml(change.appearedMm3()),
                    ml(change.disappearedMm3()),
                    new ComparedTotals(
                            change.countThen(),
                            ml(change.volumeThenMm3()),
                            change.countNow(),
                            ml(change.volumeNowMm3())));
        }
    }

    /** The input warnings are about the choice of series, and about how the prior was scanned. */
    public static FindingsSummary of(
            Findings findings, Prior prior, List<String> inputWarnings, String device, String flair) {
        Provenance provenance = findings.provenance();
        List<String> changeWarnings = prior.change().map(Change::warnings).orElse(List.of());
        return new FindingsSummary(
                findings.lesions().size(),
                ml(findings.volumeMm3()),
                Stream.of(Location.values())
                        .map(place ->
                                new LesionLoad(place.title(), findings.in(place).size(), ml(findings.volumeMm3(place))))
                        .toList(),
                findings.mcDonaldAreas().stream().map(Location::title).toList(),
                prior.change()
                        .map(change -> SincePrior.of(change, prior.studyUid()))
                        .orElse(null),
                prior.whyNotCompared().orElse(""),
                Stream.of(findings.warnings(), inputWarnings, changeWarnings)
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                provenance.sequences(),
                provenance.modelName() + " " + provenance.modelVersion(),
                device,
                flair,
                provenance.review());
    }

    public LesionLoad in(Location location) {
        return locations.stream()
                .filter(load -> load.location().equals(location.title()))
                .findFirst()
                .orElseThrow();
    }

    public String summary() {
        return (headline() + " " + String.join(" ", warnings)).strip();
    }

    /** The summary without the warnings. */
    public String headline() {
        List<String> sentences = new ArrayList<>();
        sentences.add(
                String.format(Locale.ROOT, "%d %s, %.2f ml.", lesions, lesions == 1 ? "lesion" : "lesions", volumeMl));
        if (change != null) {
            sentences.add("Since %s: %s new, %s enlarged, %s resolved."
                    .formatted(change.priorDate(), change.newLesions(), change.enlarged(), change.resolved()));
        }
        if (!notCompared.isEmpty()) {
            sentences.add("Not compared. " + notCompared);
        }

        if (review != null) {
            sentences.add((review.corrected() ? "Corrected by " : "Reviewed by ") + review.reader() + ".");
        }
        return String.join(" ", sentences);
    }

    private static double ml(double mm3) {
        return Math.round(mm3) / 1000.0;
    }
}
