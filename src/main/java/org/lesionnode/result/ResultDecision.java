package org.lesionnode.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.lesion.review.LesionDecisions;

/**
 * What the analysis found of one lesion, beside what readers have decided. A decision that was not made is absent. It
 * names no reader, because a later version may carry it over.
 *
 * @param number absent for a spot that was never counted
 * @param partOf the number of the lesion that it was merged with
 */
public record ResultDecision(
        @Nullable Integer number,
        AsFound found,
        @Nullable Boolean lesion,
        @Nullable Location location,
        @Nullable ChangeStatus status,
        @Nullable Integer partOf,
        boolean redrawn) {

    /** The volume is that in this study. */
    public record AsFound(
            CandidateOrigin origin,
            Location location,
            @Nullable ChangeStatus status,
            double volumeMm3) {}

    static List<ResultDecision> allOf(DecidedLesions decided, double voxelMm3) {
        List<ResultDecision> all = new ArrayList<>();
        for (int at = 0; at < decided.candidates().size(); at++) {
            LesionCandidate each = decided.candidates().get(at);
            LesionDecisions made = each.decisions();
            if (made.any()) {
                LesionCandidate lead = decided.leadOf(at);
                all.add(new ResultDecision(
                        each.number() == 0 ? null : each.number(),
                        new AsFound(
                                each.origin(),
                                Objects.requireNonNull(each.site()).location(),
                                each.status(),
                                each.extent().now().size() * voxelMm3),
                        Decided.valueOf(made.lesion()),
                        Decided.valueOf(made.location()),
                        Decided.valueOf(made.status()),
                        lead.equals(each) ? null : lead.number(),
                        made.outline() != null));
            }
        }
        return all;
    }
}
