package org.lesionnode.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.report.content.Content;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.Load;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.TrendPoint;
import org.lesionnode.result.Words;

/** The lines of the CSV files of a patient's changes. The results are those of the compared visits, oldest first. */
public final class ChangeTables {
    private static final String VISIT_HEADER = "Visit,Date,Own_Lesions,Own_Volume_mm3,Lesions,Volume_mm3,"
            + "Decreased_mm3,Unchanged_mm3,Increased_mm3,New,Enlarged,Stable,Shrunk,Resolved";
    private static final String LESION_HEADER = "From_Visit,To_Visit,Tracking_ID,Merged_IDs,Status,Region,Side,"
            + "Volume_Then_mm3,Volume_Now_mm3,Decreased_mm3,Unchanged_mm3,Increased_mm3,R_mm,A_mm,S_mm,Lesion,Confidence";

    private ChangeTables() {}

    @Deprecated
    public static List<String> byVisit(List<Change> changes) {
        return ofVisits(changes.stream().map(Content::resultOf).toList());
    }

    @Deprecated
    public static List<String> byLesion(List<Change> changes) {
        return ofLesions(changes.stream().map(Content::resultOf).toList());
    }

    /** The table of Schmidt et al. (2019, section 7). The first visit has no change. */
    @Internal
    public static List<String> ofVisits(List<Result> results) {
        List<String> lines = new ArrayList<>(List.of(VISIT_HEADER));
        ChangeSummary first = results.get(0).compared().orElseThrow();
        lines.add(totals(first.prior(), first.then()) + ",,,,,,,,");
        for (Result result : results) {
            ChangeSummary change = result.compared().orElseThrow();
            Stream<Object> volumes = volumes(change.disappearedMm3(), change.keptMm3(), change.appearedMm3());
            Stream<Integer> counts = Stream.of(ChangeStatus.values()).map(change.byStatus()::with);
            lines.add(totals(change.current(), result.total()) + ","
                    + Csv.line(Stream.concat(volumes, counts).toList()));
        }
        return lines;
    }

    @Internal
    public static List<String> ofLesions(List<Result> results) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        for (Result result : results) {
            result.byStatus().forEach(lesion -> lines.add(line(result.compared().orElseThrow(), lesion)));
        }
        return lines;
    }

    private static String totals(TrendPoint visit, Load load) {
        return Csv.line(List.of(
                visit.visit(),
                Objects.toString(visit.date(), ""),
                visit.alone().lesionCount(),
                volume(visit.alone().volumeMm3()),
                load.lesionCount(),
                volume(load.volumeMm3())));
    }

    private static String line(ChangeSummary change, ResultLesion lesion) {
        ResultLesion.LesionChange course = lesion.course();
        List<Object> cells = new ArrayList<>(List.of(
                change.prior().visit(),
                change.current().visit(),
                lesion.trackingId(),
                course.mergedIds().stream().map(TrackingId::toString).collect(Collectors.joining(" ")),
                Words.of(Objects.requireNonNull(lesion.status())),
                lesion.location().title(),
                Words.of(lesion.side())));
        volumes(
                        course.volumeThenMm3(),
                        lesion.volumeMm3(),
                        course.disappearedMm3(),
                        course.keptMm3(),
                        course.appearedMm3())
                .forEach(cells::add);
        lesion.centreRasMm().forEach(place -> cells.add(Tables.rounded(place, 1)));
        cells.add(lesion.number());
        cells.add(Objects.toString(course.confidence(), ""));
        return Csv.line(cells);
    }

    private static Stream<Object> volumes(Double... volumesMm3) {
        return Stream.of(volumesMm3).map(ChangeTables::volume);
    }

    private static BigDecimal volume(double volumeMm3) {
        return Tables.rounded(volumeMm3, 3);
    }
}
