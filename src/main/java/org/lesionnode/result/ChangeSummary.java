package org.lesionnode.result;

import java.util.ArrayList;
import java.util.List;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LesionExtent;

/**
 * The totals of a comparison.
 *
 * @param then the prior's lesions as this comparison finds them, on this study's grid
 * @param method the pack that judged the changes, or the paper whose rule did
 * @param trend every visit so far, oldest first; the last two are the ones compared
 * @param possibleChanges spots that may be new, but are too small or too faint to count
 */
public record ChangeSummary(
        Load then,
        StatusCounts byStatus,
        double disappearedMm3,
        double keptMm3,
        double appearedMm3,
        String method,
        double alpha,
        List<TrendPoint> trend,
        List<PossibleChange> possibleChanges) {
    public record PossibleChange(double volumeMm3, List<Double> centreRasMm, String outline) {}

    static ChangeSummary of(Change change, DecidedLesions decided, List<ResultLesion> lesions, List<Blob> possible) {
        double voxelMm3 = change.grid().voxelVolumeMm3();
        List<VisitTotals> history = new ArrayList<>(change.history());
        history.set(history.size() - 1, decided.totalsInPlaceOf(change.current(), voxelMm3));
        int appeared = decided.voxelsIn(LesionExtent::appeared);
        return new ChangeSummary(
                new Load(
                        lesions.size() - decided.count(ChangeStatus.NEW),
                        decided.voxelsIn(LesionExtent::then) * voxelMm3),
                StatusCounts.of(lesions),
                decided.voxelsIn(LesionExtent::disappeared) * voxelMm3,
                (decided.voxelsIn(LesionExtent::now) - appeared) * voxelMm3,
                appeared * voxelMm3,
                change.assessment().method(),
                change.alpha(),
                TrendPoint.allOf(history),
                possible.stream()
                        .map(spot -> new PossibleChange(
                                spot.volumeMm3(),
                                LesionOutline.centreOf(spot),
                                new Fingerprint().add(spot.voxels()).hex()))
                        .toList());
    }

    public TrendPoint prior() {
        return trend.get(trend.size() - 2);
    }

    public TrendPoint current() {
        return trend.get(trend.size() - 1);
    }
}
