package org.lesionnode.lesion;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.lesionnode.Internal;

/**
 * One point of a patient's trend.
 *
 * @param ownCount the lesions that the visit's own analysis found
 * @param comparedCount the tracked lesions present at the visit, by the comparison with the visit before it; for a
 *     first visit, by the comparison with the next
 * @param newCount since the visit before, as are the numbers after it; zero for a first visit
 */
public record VisitTotals(
        VisitLabel visit,
        int ownCount,
        double ownVolumeMm3,
        int comparedCount,
        double comparedVolumeMm3,
        int newCount,
        int enlargedCount,
        int resolvedCount,
        double appearedMm3,
        double disappearedMm3) {

    /** The earlier visit of a patient's first comparison. Its own lesions are yet to be added. */
    public static VisitTotals first(VisitLabel visit, List<TrackedLesion> lesions) {
        int present = lesions.size() - count(lesions, ChangeStatus.NEW);
        return new VisitTotals(visit, 0, 0, present, sum(lesions, TrackedLesion::volumeThenMm3), 0, 0, 0, 0, 0);
    }

    /** The later visit of a comparison. Its own lesions are yet to be added. */
    public static VisitTotals next(VisitLabel visit, List<TrackedLesion> lesions) {
        return new VisitTotals(
                visit,
                0,
                0,
                lesions.size() - count(lesions, ChangeStatus.RESOLVED),
                sum(lesions, TrackedLesion::volumeNowMm3),
                count(lesions, ChangeStatus.NEW),
                count(lesions, ChangeStatus.ENLARGED),
                count(lesions, ChangeStatus.RESOLVED),
                sum(lesions, TrackedLesion::appearedMm3),
                sum(lesions, TrackedLesion::disappearedMm3));
    }

    public VisitTotals withOwn(List<Lesion> own) {
        return withOwn(own.size(), own.stream().mapToDouble(Lesion::volumeMm3).sum());
    }

    @Internal
    public VisitTotals withOwnOf(VisitTotals other) {
        return withOwn(other.ownCount, other.ownVolumeMm3);
    }

    @Internal
    public VisitTotals withOwn(int count, double volumeMm3) {
        return new VisitTotals(
                visit,
                count,
                volumeMm3,
                comparedCount,
                comparedVolumeMm3,
                newCount,
                enlargedCount,
                resolvedCount,
                appearedMm3,
                disappearedMm3);
    }

    private static int count(List<TrackedLesion> lesions, ChangeStatus status) {
        return (int)
                lesions.stream().filter(lesion -> lesion.status() == status).count();
    }

    private static double sum(List<TrackedLesion> lesions, ToDoubleFunction<TrackedLesion> volume) {
        return lesions.stream().mapToDouble(volume).sum();
    }
}
