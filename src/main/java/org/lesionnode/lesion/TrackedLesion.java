package org.lesionnode.lesion;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Internal;

/**
 * One lesion over two visits, measured by the comparison on the current FLAIR's grid.
 *
 * @param mergedIds the lesions that have grown into this one
 * @param lesionNumbers the current visit's own lesions that are part of it; none if it has resolved, or if only the
 *     comparison found it
 * @param pieces all that was lesion at either visit, largest first; several if it split at an earlier visit
 * @param keptMm3 what was lesion at both visits
 * @param locationUncertain that of its first own lesion; without one it is true, since the atlas alone located it
 */
public record TrackedLesion(
        TrackingId id,
        List<TrackingId> mergedIds,
        List<Integer> lesionNumbers,
        List<Blob> pieces,
        Location location,
        Side side,
        double disappearedMm3,
        double keptMm3,
        double appearedMm3,
        boolean locationUncertain) {

    public TrackedLesion {
        mergedIds = List.copyOf(mergedIds);
        lesionNumbers = List.copyOf(lesionNumbers);
        pieces = List.copyOf(pieces);
        if (pieces.isEmpty()) {
            throw new IllegalArgumentException("A tracked lesion needs voxels");
        }
    }

    @Deprecated
    public TrackedLesion(
            TrackingId id,
            List<TrackingId> mergedIds,
            List<Integer> lesionNumbers,
            List<Blob> pieces,
            Location location,
            Side side,
            double disappearedMm3,
            double keptMm3,
            double appearedMm3) {
        this(id, mergedIds, lesionNumbers, pieces, location, side, disappearedMm3, keptMm3, appearedMm3, false);
    }

    public double volumeThenMm3() {
        return keptMm3 + disappearedMm3;
    }

    public double volumeNowMm3() {
        return keptMm3 + appearedMm3;
    }

    /** A lesion that has both gained and lost is judged by the balance. */
    public ChangeStatus status() {
        return ChangeStatus.of(disappearedMm3, keptMm3, appearedMm3);
    }

    /** Where a reader has put it. */
    @Internal
    public TrackedLesion in(Location decided) {
        return new TrackedLesion(
                id, mergedIds, lesionNumbers, pieces, decided, side, disappearedMm3, keptMm3, appearedMm3, false);
    }

    /** Indices into the current FLAIR's grid, of all that was lesion at either visit. */
    public IntStream voxels() {
        return pieces.stream().flatMapToInt(Blob::voxels);
    }
}
