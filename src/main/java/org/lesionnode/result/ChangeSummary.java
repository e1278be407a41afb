package org.lesionnode.result;

import java.util.List;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.Change;

/**
 * The totals of a comparison.
 *
 * @param then the prior's lesions as this comparison finds them, on this study's grid
 * @param trend every visit so far, oldest first; the last two are the ones compared
 * @param possibleChanges spots that may be new, but are too small or too faint to count
 */
public record ChangeSummary(
        Load then,
        StatusCounts byStatus,
        double disappearedMm3,
        double keptMm3,
        double appearedMm3,
        double alpha,
        List<TrendPoint> trend,
        List<PossibleChange> possibleChanges) {
    public record PossibleChange(double volumeMm3, List<Double> centreRasMm, String outline) {}

    static ChangeSummary of(Change change, List<ResultLesion> lesions) {
        Load then = new Load(change.countThen(), change.volumeThenMm3());
        return new ChangeSummary(
                then,
                StatusCounts.of(lesions),
                change.disappearedMm3(),
                change.keptMm3(),
                change.appearedMm3(),
                change.alpha(),
                TrendPoint.allOf(change.history()),
                change.possible().stream()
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
