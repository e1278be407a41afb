package org.lesionnode.lesion;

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
        double disappearedMm3) {}
