package org.lesionnode.result;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.McDonaldRule;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.LesionSite;
import org.lesionnode.volume.Grid;

/**
 * One lesion of a result. Its measures are those of its one outline in this study, so a resolved lesion's are zero.
 *
 * @param number the same in every output, and from visit to visit
 * @param status absent without a comparison, as is {@code change}
 * @param confidence the chance that a rater marks it too; absent if this visit's networks did not grade it
 * @param accepted whether it is doubtful or a speck, and a reader has accepted it at this visit or an earlier one
 * @param sure whether it can make a McDonald area count
 * @param pieces the outline's connected components; several when a lesion has split, and its longest gives the axis
 * @param centreRasMm of its largest piece, or of where a resolved lesion was
 * @param outline a digest of its voxels
 */
public record ResultLesion(
        int number,
        TrackingId trackingId,
        @Nullable ChangeStatus status,
        Location location,
        boolean locationUncertain,
        Side side,
        @Nullable Cortical cortical,
        @Nullable Double confidence,
        boolean accepted,
        boolean sure,
        int voxels,
        double volumeMm3,
        double longAxisMm,
        int pieces,
        boolean mass,
        List<Double> centreRasMm,
        String outline,
        @Nullable LesionChange change) {
    static final Comparator<ResultLesion> LARGEST_FIRST = Comparator.comparingDouble(
                    (ResultLesion lesion) -> lesion.volumeMm3)
            .thenComparingDouble(lesion -> lesion.change == null ? 0 : lesion.change.volumeThenMm3)
            .reversed();

    /**
     * What became of a lesion since the prior.
     *
     * @param keptMm3 what is lesion at both visits
     * @param mergedIds the lesions that have grown into this one
     * @param comparisonOnly whether the comparison found it, and the networks marked none of it in this visit
     * @param confidence the chance that the change is real; absent if a network did not judge it, or a reader has decided
     */
    public record LesionChange(
            double volumeThenMm3,
            double disappearedMm3,
            double keptMm3,
            double appearedMm3,
            List<TrackingId> mergedIds,
            boolean comparisonOnly,
            @Nullable Double confidence) {}

    static ResultLesion of(DecidedLesion lesion, LesionOutline outline, Grid grid) {
        double voxelMm3 = grid.voxelVolumeMm3();
        boolean accepted = lesion.restsOnAcceptance(grid);
        LesionSite site = Objects.requireNonNull(lesion.site());
        LesionExtent extent = lesion.extent();
        LesionCandidate lead = lesion.lead();
        return new ResultLesion(
                lead.number(),
                lesion.id(),
                lesion.status(),
                site.location(),
                site.uncertain(),
                site.side(),
                site.cortical(),
                rounded(lead.certainty().lesion()),
                accepted,
                accepted || lesion.isSure(),
                extent.now().size(),
                extent.now().size() * voxelMm3,
                outline.pieces().stream().mapToDouble(Blob::longAxisMm).max().orElse(0),
                outline.pieces().size(),
                outline.pieces().stream().anyMatch(Blob::isMass),
                LesionOutline.centreOf(outline.pointedAt()),
                outline.digest(),
                lesion.status() == null
                        ? null
                        : new LesionChange(
                                extent.then().size() * voxelMm3,
                                extent.disappeared().size() * voxelMm3,
                                (extent.now().size() - extent.appeared().size()) * voxelMm3,
                                extent.appeared().size() * voxelMm3,
                                lesion.mergedIds(),
                                lead.origin() == CandidateOrigin.COMPARISON,
                                lesion.status() == lead.status()
                                        ? rounded(lead.certainty().change())
                                        : null));
    }

    /** The calibrations bear no more digits. */
    private static @Nullable Double rounded(@Nullable Double confidence) {
        return confidence == null ? null : Math.round(100 * confidence) / 100.0;
    }

    McDonaldRule.AreaLesion forAreas() {
        boolean grown = status == ChangeStatus.NEW || status == ChangeStatus.ENLARGED;
        return new McDonaldRule.AreaLesion(location, locationUncertain, longAxisMm, mass, sure, accepted || grown);
    }

    public boolean isPresent() {
        return voxels > 0;
    }

    /** Its change, in a result that has a comparison. */
    public LesionChange course() {
        return Objects.requireNonNull(change, "The lesion was not compared");
    }
}
