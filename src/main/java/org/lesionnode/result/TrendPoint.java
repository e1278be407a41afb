package org.lesionnode.result;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.VisitTotals;

/**
 * One visit of a patient's trend. Its figures are worked back from the latest visit's, so that two visits differ by the
 * change that was reported between them.
 *
 * @param visit as in the tracking ids that it gave
 * @param alone what it showed without any comparison
 * @param revisedFrom the figures of that visit's own result; absent if they are the same
 * @param newCount since the visit before; absent for the first
 */
public record TrendPoint(
        String visit,
        @Nullable String date,
        int lesionCount,
        double volumeMm3,
        Load alone,
        @Nullable Load revisedFrom,
        @Nullable Integer newCount) {
    public static List<TrendPoint> allOf(List<VisitTotals> history) {
        Deque<TrendPoint> points = new ArrayDeque<>();
        VisitTotals latest = history.get(history.size() - 1);
        Load load = new Load(latest.comparedCount(), latest.comparedVolumeMm3());
        for (int at = history.size() - 1; at >= 0; at--) {
            VisitTotals visit = history.get(at);
            Load alone = new Load(visit.ownCount(), visit.ownVolumeMm3());
            // The first visit had no comparison, so its result was what it showed alone.
            Load reported = at == 0 ? alone : new Load(visit.comparedCount(), visit.comparedVolumeMm3());
            LocalDate date = visit.visit().date();
            points.addFirst(new TrendPoint(
                    visit.visit().key(),
                    date == null ? null : date.toString(),
                    load.lesionCount(),
                    load.volumeMm3(),
                    alone,
                    reported.differsFrom(load) ? reported : null,
                    at == 0 ? null : visit.newCount()));
            load = new Load(
                    Math.max(0, load.lesionCount() - visit.newCount() + visit.resolvedCount()),
                    Math.max(0, load.volumeMm3() - visit.appearedMm3() + visit.disappearedMm3()));
        }
        return List.copyOf(points);
    }

    public String dateInWords() {
        return date == null ? "unknown date" : date;
    }
}
