package org.lesionnode.result;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.TrackingId;

/**
 * One lesion of a result. Its measures are those of its one outline in this study, so a resolved lesion's are zero.
 *
 * @param number the same in every output, and from visit to visit
 * @param status absent without a comparison, as is {@code change}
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
     * @param comparisonOnly whether none of it was marked in this visit alone
     */
    public record LesionChange(
            double volumeThenMm3,
            double disappearedMm3,
            double keptMm3,
            double appearedMm3,
            List<TrackingId> mergedIds,
            boolean comparisonOnly) {}

    public boolean isPresent() {
        return voxels > 0;
    }

    /** Its change, in a result that has a comparison. */
    public LesionChange course() {
        return Objects.requireNonNull(change, "The lesion was not compared");
    }
}
