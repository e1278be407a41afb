package org.lesionnode.node.admin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.lesion.review.LesionDecisions;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.LesionSite;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.review.Reviews.OpenReview;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.report.review.ReviewChoice.ReviewField;
import org.lesionnode.report.review.ReviewItem;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.report.review.SliceLayout;
import org.lesionnode.result.ReaderChanges;
import org.lesionnode.result.Words;

/**
 * A review as the page and the API show it.
 *
 * @param flair the fingerprint of the images that the voxels lie on
 * @param prior the UID of the study that was compared; empty if none
 * @param signedBy empty unless this version is signed
 * @param layout absent for a list of release 0.2.0, which has close-ups alone and no totals
 */
record ReviewView(
        String obstacle,
        String edition,
        boolean compared,
        boolean showsPrior,
        List<String> sides,
        List<ItemView> items,
        int version,
        String flair,
        String prior,
        String priorDate,
        String signedBy,
        List<String> warnings,
        @Nullable SliceLayout layout,
        @Nullable ReviewTotalsView totals) {

    /**
     * Its origin, location and status are those after the decisions.
     *
     * @param picture a name under the study's {@code files/}; empty for what a held SEG would add
     * @param voxels its outline, as the first index and the length of each run; absent in a preview
     * @param counts whether it is, or is part of, a lesion of the result
     * @param volumeMm3 that lesion's; absent if there is none, or the list is of release 0.2.0
     */
    record ItemView(
            int number,
            String origin,
            String title,
            String facts,
            String location,
            String status,
            List<String> slices,
            String picture,
            int slice,
            @Nullable VoxelSet voxels,
            boolean counts,
            @Nullable Double volumeMm3,
            List<DecisionView> decisions) {}

    /** The field and the value are those of the sign-off's form. */
    record DecisionView(String field, String value, String reader, String time) {}

    /** @param changes what the report would say of the readers' decisions */
    record ReviewTotalsView(int lesions, double volumeMl, Map<String, Integer> byStatus, String changes, String text) {
        static ReviewTotalsView of(DecidedLesions decided, SliceLayout layout, boolean compared) {
            int count = decided.lesions().size() - decided.count(ChangeStatus.RESOLVED);
            double volumeMm3 = decided.voxelsIn(LesionExtent::now) * layout.voxelMm3();
            Map<String, Integer> byStatus = new LinkedHashMap<>();
            Stream.of(ChangeStatus.values())
                    .filter(unused -> compared)
                    .forEach(status -> byStatus.put(Words.of(status), decided.count(status)));
            long unjudged = decided.lesions().stream()
                    .filter(lesion -> compared && lesion.status() == null)
                    .count();
            String statuses = Stream.concat(
                            byStatus.entrySet().stream().map(each -> each.getValue() + " " + each.getKey()),
                            Stream.of(unjudged + " not yet compared").filter(unused -> unjudged > 0))
                    .collect(Collectors.joining(", "));
            return new ReviewTotalsView(
                    count,
                    Math.round(volumeMm3) / 1000.0,
                    byStatus,
                    ReaderChanges.of(decided, "").inWords(),
                    Words.counted(count, "lesion") + ", " + Words.ml(volumeMm3) + (compared ? ": " + statuses : "")
                            + ".");
        }
    }

    /** The list is the review's own, or that with a reader's choices. */
    static ReviewView of(OpenReview review, ReviewList list, boolean withVoxels) {
        DecidedLesions decided = list.decided();
        SliceLayout layout = list.layout();
        FindingsSummary figures = review.result().figures();
        boolean compared = !list.priorUid().isEmpty();
        return new ReviewView(
                "",
                review.edition(),
                compared,
                list.showsPrior(),
                list.sides(),
                IntStream.range(0, list.items().size())
                        .mapToObj(at -> itemOf(list.items().get(at), at, decided, layout, withVoxels))
                        .toList(),
                review.result().version(),
                list.flair(),
                list.priorUid(),
                Optional.ofNullable(figures)
                        .map(FindingsSummary::change)
                        .map(FindingsSummary.SincePrior::priorDate)
                        .orElse(""),
                review.result().signer(),
                figures == null ? List.of() : figures.warnings(),
                layout,
                layout == null ? null : ReviewTotalsView.of(decided, layout, compared));
    }

    private static ItemView itemOf(
            ReviewItem item, int at, DecidedLesions decided, @Nullable SliceLayout layout, boolean withVoxels) {
        LesionCandidate candidate = item.candidate();
        DecidedLesion lesion = decided.lesionOf(at).orElse(null);
        LesionSite site = lesion == null ? candidate.site() : lesion.site();
        CandidateOrigin origin = decided.isRejected(at)
                ? CandidateOrigin.REJECTED
                : lesion != null && !candidate.origin().counts() ? CandidateOrigin.LESION : candidate.origin();
        return new ItemView(
                at + 1,
                Words.of(origin),
                item.name(),
                item.facts(),
                site == null ? "" : Words.of(site.location()),
                Optional.ofNullable(lesion)
                        .map(DecidedLesion::status)
                        .map(Words::of)
                        .orElse(""),
                item.slices(),
                item.slices().isEmpty() ? "" : ReviewList.pictureOf(at + 1),
                item.slice(),
                withVoxels ? candidate.outline() : null,
                lesion != null,
                lesion == null || layout == null ? null : lesion.extent().now().size() * layout.voxelMm3(),
                decisionsOf(candidate.decisions(), decided.candidates().indexOf(decided.leadOf(at)) + 1));
    }

    private static List<DecisionView> decisionsOf(LesionDecisions made, int leadItem) {
        return Stream.of(
                        viewOf(ReviewField.DECISION, made.lesion(), lesion -> lesion ? "accept" : "reject"),
                        viewOf(ReviewField.LOCATION, made.location(), Words::of),
                        viewOf(ReviewField.STATUS, made.status(), Words::of),
                        viewOf(ReviewField.PART_OF, made.partOf(), unused -> String.valueOf(leadItem)),
                        viewOf(ReviewField.OUTLINE, made.outline(), unused -> "redrawn"))
                .flatMap(Optional::stream)
                .toList();
    }

    private static <T> Optional<DecisionView> viewOf(
            ReviewField field, @Nullable Decided<T> decided, Function<T, String> value) {
        return Optional.ofNullable(decided)
                .map(each -> new DecisionView(field.key(), value.apply(each.value()), each.reader(), each.time()));
    }
}
