package org.lesionnode.lesion.review;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackingId;

/**
 * A lesion or a suspicious spot as the analysis found it, with the readers' decisions beside it. Its JSON is a stored
 * format.
 *
 * @param number 0 for a spot that no reader has decided on, whose {@code id} is absent
 * @param status absent without a comparison
 * @param site absent, as is the status, for what a reader has drawn and no worker has seen yet
 * @param redrawnSite that of the reader's outline, if there is one
 */
public record LesionCandidate(
        CandidateOrigin origin,
        int number,
        @Nullable TrackingId id,
        List<TrackingId> mergedIds,
        LesionExtent extent,
        @Nullable ChangeStatus status,
        @Nullable LesionSite site,
        @Nullable LesionSite redrawnSite,
        Certainty certainty,
        LesionDecisions decisions) {

    public enum CandidateOrigin {
        /** The networks have marked it in this visit, at least in part. */
        LESION,
        COMPARISON,
        POSSIBLE_CHANGE,
        POSSIBLE_LESION,
        /** A spot that a reader has rejected, at an earlier visit or in another analysis. */
        REJECTED,
        /** It is there by a reader's decision alone. */
        READER;

        /** Whether it counts as a lesion until a reader says otherwise. */
        public boolean counts() {
            return this == LESION || this == COMPARISON;
        }
    }

    /** One that has no number. */
    public static LesionCandidate ofSpot(
            CandidateOrigin origin, LesionExtent extent, @Nullable ChangeStatus status, @Nullable LesionSite site) {
        return new LesionCandidate(
                origin, 0, null, List.of(), extent, status, site, null, Certainty.UNKNOWN, undecided(extent, 0));
    }

    static LesionCandidate drawn(VoxelSet outline) {
        return ofSpot(CandidateOrigin.READER, LesionExtent.unchanged(outline), null, null)
                .with(LesionDecisions.none(outline, LesionDecisions.SubjectKind.DRAWN, 0));
    }

    static LesionDecisions undecided(LesionExtent extent, int number) {
        return LesionDecisions.none(
                extent.body(),
                extent.now().isEmpty() ? LesionDecisions.SubjectKind.RESOLVED : LesionDecisions.SubjectKind.MARKED,
                number);
    }

    public LesionCandidate with(LesionDecisions others) {
        return new LesionCandidate(origin, number, id, mergedIds, extent, status, site, redrawnSite, certainty, others);
    }

    LesionCandidate graded(Certainty known) {
        return new LesionCandidate(origin, number, id, mergedIds, extent, status, site, redrawnSite, known, decisions);
    }

    LesionCandidate named(int given, @Nullable TrackingId trackingId) {
        return new LesionCandidate(
                origin,
                given,
                trackingId,
                mergedIds,
                extent,
                status,
                site,
                redrawnSite,
                certainty,
                decisions.numbered(given));
    }

    LesionCandidate redrawnIn(LesionSite located) {
        return new LesionCandidate(origin, number, id, mergedIds, extent, status, site, located, certainty, decisions);
    }

    /** The reader's outline, or else the analysis's. */
    public VoxelSet outline() {
        return Objects.requireNonNullElse(Decided.valueOf(decisions.outline()), extent.body());
    }

    /** Where it lies, unless a reader says otherwise. */
    @Nullable
    LesionSite siteOfOutline() {
        return decisions.outline() == null || redrawnSite == null ? site : redrawnSite;
    }
}
