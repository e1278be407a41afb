package org.lesionnode.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.volume.Vec3;

/** The lines of the CSV files of a patient's changes, which are given oldest first. */
public final class ChangeTables {
    private static final String VISIT_HEADER = "Visit,Date,Own_Lesions,Own_Volume_mm3,Lesions,Volume_mm3,"
            + "Decreased_mm3,Unchanged_mm3,Increased_mm3,New,Enlarged,Stable,Shrunk,Resolved";
    private static final String LESION_HEADER = "From_Visit,To_Visit,Tracking_ID,Merged_IDs,Status,Region,Side,"
            + "Volume_Then_mm3,Volume_Now_mm3,Decreased_mm3,Unchanged_mm3,Increased_mm3,R_mm,A_mm,S_mm";

    private ChangeTables() {}

    /** The table of Schmidt et al. (2019, section 7). The first visit has no change. */
    public static List<String> byVisit(List<Change> changes) {
        List<String> lines = new ArrayList<>(List.of(VISIT_HEADER));
        lines.add(totals(changes.get(0).prior()) + ",,,,,,,,");
        for (Change change : changes) {
            Stream<Object> volumes = volumes(change.disappearedMm3(), change.keptMm3(), change.appearedMm3());
            Stream<Integer> counts = Stream.of(ChangeStatus.values())
                    .map(status -> change.with(status).size());
            lines.add(totals(change.current()) + ","
                    + Csv.line(Stream.concat(volumes, counts).toList()));
        }
        return lines;
    }

    public static List<String> byLesion(List<Change> changes) {
        List<String> lines = new ArrayList<>(List.of(LESION_HEADER));
        changes.forEach(change -> change.lesions().forEach(lesion -> lines.add(line(change, lesion))));
        return lines;
    }

    private static String totals(VisitTotals visit) {
        return Csv.line(List.of(
                visit.visit().key(),
                visit.visit().date() == null ? "" : visit.visit().date(),
                visit.ownCount(),
                volume(visit.ownVolumeMm3()),
                visit.comparedCount(),
                volume(visit.comparedVolumeMm3())));
    }

    private static String line(Change change, TrackedLesion lesion) {
        Vec3 centre = lesion.pieces().get(0).centre();
        List<Object> cells = new ArrayList<>(List.of(
                change.prior().visit().key(),
                change.current().visit().key(),
                lesion.id(),
                lesion.mergedIds().stream().map(TrackingId::toString).collect(Collectors.joining(" ")),
                lesion.status().name().toLowerCase(Locale.ROOT),
                lesion.location().title(),
                lesion.side().name().toLowerCase(Locale.ROOT)));
        volumes(
                        lesion.volumeThenMm3(),
                        lesion.volumeNowMm3(),
                        lesion.disappearedMm3(),
                        lesion.keptMm3(),
                        lesion.appearedMm3())
                .forEach(cells::add);
        Stream.of(centre.x(), centre.y(), centre.z()).forEach(place -> cells.add(Tables.rounded(place, 1)));
        return Csv.line(cells);
    }

    private static Stream<Object> volumes(Double... volumesMm3) {
        return Stream.of(volumesMm3).map(ChangeTables::volume);
    }

    private static BigDecimal volume(double volumeMm3) {
        return Tables.rounded(volumeMm3, 3);
    }
}
