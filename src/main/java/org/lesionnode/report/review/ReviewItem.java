package org.lesionnode.report.review;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.LesionSite;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * One row of the review page. Its JSON is a stored format.
 *
 * @param title what it is called until it counts as a lesion
 * @param facts what the analysis found, in words
 * @param slices the numbers of the three that its close-up shows; empty text beyond the stack; none without a close-up
 * @param slice the index of the one to show first
 */
public record ReviewItem(String title, String facts, List<String> slices, int slice, LesionCandidate candidate) {
    /** Release 0.2.0 stored the last four in place of a candidate. */
    @JsonCreator
    static ReviewItem read(
            @JsonProperty("title") String title,
            @JsonProperty("facts") String facts,
            @JsonProperty("slices") List<String> slices,
            @JsonProperty("slice") int slice,
            @JsonProperty("candidate") @Nullable LesionCandidate candidate,
            @JsonProperty("origin") CandidateOrigin origin,
            @JsonProperty("location") @Nullable Location location,
            @JsonProperty("status") @Nullable ChangeStatus status,
            @JsonProperty("voxels") VoxelSet voxels) {
        if (candidate != null) {
            return new ReviewItem(title, facts, slices, slice, candidate);
        }
        LesionExtent extent = status == ChangeStatus.RESOLVED
                ? new LesionExtent(VoxelSet.EMPTY, VoxelSet.EMPTY, voxels)
                : LesionExtent.unchanged(voxels);
        return new ReviewItem(
                title,
                facts,
                slices,
                slice,
                LesionCandidate.ofSpot(
                        origin,
                        extent,
                        status,
                        location == null ? null : new LesionSite(location, false, Side.MIDLINE, null)));
    }

    public String name() {
        return candidate.number() > 0
                        && (candidate.origin().counts()
                                || candidate.origin() == CandidateOrigin.READER
                                || candidate.decisions().accepts())
                ? "Lesion " + candidate.number()
                : title;
    }
}
