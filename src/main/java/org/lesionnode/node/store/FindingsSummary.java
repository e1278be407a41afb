package org.lesionnode.node.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Location;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Load;
import org.lesionnode.result.NotCompared;
import org.lesionnode.result.Result;
import org.lesionnode.result.StatusCounts;
import org.lesionnode.result.Words;

/**
 * A result's totals as the list of studies and the table of all findings give them. It is a stored format.
 *
 * @param notCompared why there is no comparison, if an earlier study is known of
 * @param flair the fingerprint of the series that was analysed; absent in figures of release 0.1.0
 * @param review absent unless a reader has signed this version
 * @param carriedOver whether a reader's decisions on an earlier version apply, though nobody has signed this one
 * @param networksAlone absent in figures of an earlier release, whose totals were the visit's own
 * @param measurements those that have no field of their own
 * @param impression empty in figures of an earlier release
 * @param mcDonaldOff whether the site has turned the McDonald areas off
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
        @Nullable SignedReview review,
        boolean carriedOver,
        @Nullable Amount networksAlone,
        List<NamedFigure> measurements,
        String impression,
        boolean mcDonaldOff) {
    public record LesionLoad(String location, int lesions, double volumeMl) {}

    public record Amount(int lesions, double volumeMl) {
        static Amount of(Load load) {
            return new Amount(load.lesionCount(), ml(load.volumeMm3()));
        }
    }

    public record NamedFigure(String key, double value, String unit, String text) {}

    /** They are absent in figures of release 0.1.0. */
    public record ComparedTotals(int lesionsThen, double mlThen, int lesionsNow, double mlNow) {}

    /**
     * What changed.
     *
     * @param revisedFrom the prior's figures in its own result, if the comparison has others
     */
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
            @Nullable ComparedTotals totals,
            @Nullable Amount revisedFrom) {
        static SincePrior of(Result result, ChangeSummary change) {
            StatusCounts counts = change.byStatus();
            Load was = change.prior().revisedFrom();
            return new SincePrior(
                    result.inputs().priorUid(),
                    Objects.toString(change.prior().date(), ""),
                    counts.newLesions(),
                    counts.enlarged(),
                    counts.stable(),
                    counts.shrunk(),
                    counts.resolved(),
                    ml(change.appearedMm3()),
                    ml(change.disappearedMm3()),
                    new ComparedTotals(
                            change.then().lesionCount(),
                            ml(change.then().volumeMm3()),
                            result.total().lesionCount(),
                            ml(result.total().volumeMm3())),
                    was == null ? null : Amount.of(was));
        }
    }

    public FindingsSummary {
        // Figures of an earlier release have none.
        measurements = Objects.requireNonNullElse(measurements, List.of());
        impression = Objects.requireNonNullElse(impression, "");
    }

    public static FindingsSummary of(Result result, String device, String flair) {
        NotCompared notCompared = result.notCompared();
        return new FindingsSummary(
                result.total().lesionCount(),
                ml(result.total().volumeMm3()),
                result.locations().stream()
                        .map(place ->
                                new LesionLoad(place.location().title(), place.lesionCount(), ml(place.volumeMm3())))
                        .toList(),
                result.mcDonaldAreas().stream()
                        .map(area -> area.location().title())
                        .toList(),
                result.compared().map(change -> SincePrior.of(result, change)).orElse(null),
                notCompared == null ? "" : notCompared.reason(),
                result.warnings(),
                result.inputs().model().sequences(),
                result.inputs().model().title(),
                device,
                flair,
                result.signature() == null ? null : SignedReview.of(result),
                result.signature() == null && result.readerChanges() != null,
                Amount.of(result.networksAlone()),
                result.otherMeasurements().stream()
                        .flatMap(group -> group.measurements().stream()
                                .map(each -> new NamedFigure(
                                        each.key(), each.value(), each.unit().value(), Words.of(group, each))))
                        .toList(),
                result.impression(),
                !result.assessesMcDonald());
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
        sentences.add(Words.counted(lesions, "lesion") + ", " + Words.ml(1000 * volumeMl) + ".");
        if (change != null) {
            sentences.add("Since %s: %s new, %s enlarged, %s resolved."
                    .formatted(change.priorDate(), change.newLesions(), change.enlarged(), change.resolved()));
        }
        if (!notCompared.isEmpty()) {
            sentences.add("Not compared. " + notCompared);
        }
        if (review != null) {
            sentences.add(review.inWords());
        }
        if (carriedOver) {
            sentences.add("A reader's decisions are carried over, but this version is not signed.");
        }
        return String.join(" ", sentences);
    }

    private static double ml(double mm3) {
        return Math.round(mm3) / 1000.0;
    }
}
