package org.lesionnode.dicom;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.volume.Mask;

/** A change made by subtracting masks, for tests of how change is reported. */
final class Changes {
    private Changes() {}

    /** A lesion that was there before takes its number among the prior's, under the prior's key. */
    static Change between(Mask then, String priorKey, Findings now) {
        Mask current = now.mask();
        List<Blob> before = Blob.allIn(then);
        double voxelMm3 = now.grid().voxelVolumeMm3();
        List<TrackedLesion> lesions = new ArrayList<>();
        for (Blob joint : Blob.allIn(then.or(current))) {
            List<Lesion> own = now.lesions().stream()
                    .filter(lesion -> holds(joint, lesion.blob()))
                    .toList();
            List<TrackingId> ids = before.stream()
                    .filter(blob -> holds(joint, blob))
                    .map(blob -> new TrackingId(priorKey, before.indexOf(blob) + 1))
                    .toList();
            lesions.add(new TrackedLesion(
                    ids.isEmpty() ? new TrackingId("now", own.get(0).number()) : ids.get(0),
                    ids.stream().skip(1).toList(),
                    own.stream().map(Lesion::number).toList(),
                    List.of(joint),
                    own.isEmpty() ? Location.SUBCORTICAL : own.get(0).location(),
                    joint.centre().x() < 0 ? Side.LEFT : Side.RIGHT,
                    voxelMm3 * joint.voxels().filter(at -> !current.get(at)).count(),
                    voxelMm3
                            * joint.voxels()
                                    .filter(then::get)
                                    .filter(current::get)
                                    .count(),
                    voxelMm3 * joint.voxels().filter(at -> !then.get(at)).count(),
                    own.isEmpty() || own.get(0).locationUncertain()));
        }
        lesions.sort(Comparator.comparing(TrackedLesion::status));
        int newCount = (int)
                lesions.stream().filter(lesion -> lesion.volumeThenMm3() == 0).count();
        return new Change(
                then.and(current.not()),
                current.and(then.not()),
                lesions,
                List.of(
                        totals(new VisitLabel(priorKey, LocalDate.of(2019, 3, 4)), then, 0),
                        totals(new VisitLabel("now", LocalDate.of(2020, 1, 1)), current, newCount)),
                0.1,
                List.of());
    }

    private static boolean holds(Blob whole, Blob part) {
        int first = part.voxels().findFirst().orElseThrow();
        return whole.voxels().anyMatch(at -> at == first);
    }

    private static VisitTotals totals(VisitLabel visit, Mask lesions, int newCount) {
        int count = Blob.allIn(lesions).size();
        return new VisitTotals(visit, count, lesions.volumeMm3(), count, lesions.volumeMm3(), newCount, 0, 0, 0, 0);
    }
}
