import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.volume.Mask;

/** How many painted lesions are reported as new, and how many lesions that are reported as new were not painted. */
record Painting(Scans scans) {
    static final int COUNT = 30;
    private static final List<String> PAINTED =
            List.of(Scans.LJUBLJANA, Scans.HEALTHY, Scans.PATIENT_19, Scans.PATIENT_20);
    private static final double[] LIMITS_MM3 = {15, 30, 100, 3000};
    /** A reported voxel touches a painted lesion if that fills so much of it. */
    private static final double LEAST_SHARE = 0.2;

    /** @param mapped whether the visit's own analysis found it */
    private record Outcome(double volumeMm3, boolean found, boolean mapped) {}

    private record Trial(List<Outcome> outcomes, long falselyNew, long reportedNew, long otherChanges) {}

    void run() throws IOException {
        Table.start(
                "Painted lesions",
                "Scan",
                "Reported as new",
                "15 to 30 mm3",
                "30 to 100",
                "100 and more",
                "In the visit's own map",
                "False among the new",
                "Other changes");
        List<Trial> trials = new ArrayList<>();
        for (String scan : PAINTED) {
            trials.add(trial(scans.real(scan), scans.repeated(scan, 11 + trials.size(), COUNT)));
            print(scan, trials.subList(trials.size() - 1, trials.size()));
        }
        print("All four", trials);
        for (int thickness : new int[] {3, 6}) {
            VisitRecord first =
                    scans.sliced(Scans.LJUBLJANA, 20 + thickness, 0, thickness).record();
            print(
                    Scans.LJUBLJANA + ", no T1, cut twice into slices of " + thickness + " mm",
                    List.of(trial(first, scans.sliced(Scans.LJUBLJANA, 30 + thickness, COUNT, thickness))));
        }
        print(
                Scans.SECOND_VISIT + " against the real first visit, true changes included",
                List.of(trial(scans.real(Scans.FIRST_VISIT), scans.painted(Scans.SECOND_VISIT, 40, COUNT))));
    }

    private Trial trial(VisitRecord first, Scans.Painted second) {
        Change change = scans.change(first, second.record());
        Mask own = second.record().ownMap();
        List<TrackedLesion> reported = change.with(ChangeStatus.NEW);
        Mask isNew = Mask.ofVoxels(change.grid(), reported.stream().flatMapToInt(TrackedLesion::voxels));
        List<Outcome> outcomes = second.lesions().stream()
                .map(lesion -> new Outcome(
                        lesion.volumeMm3(),
                        voxels(lesion, change).anyMatch(isNew::get),
                        voxels(lesion, change).anyMatch(own::get)))
                .toList();
        IntPredicate isPainted = Mask.ofVoxels(
                change.grid(), second.lesions().stream().flatMapToInt(lesion -> voxels(lesion, change)))::get;
        return new Trial(
                outcomes,
                reported.stream()
                        .filter(lesion -> lesion.voxels().noneMatch(isPainted))
                        .count(),
                reported.size(),
                change.lesions().size()
                        - reported.size()
                        - change.with(ChangeStatus.STABLE).size());
    }

    private static IntStream voxels(PaintedLesion lesion, Change change) {
        return lesion.shares(change.grid()).entrySet().stream()
                .filter(voxel -> voxel.getValue() > LEAST_SHARE)
                .mapToInt(voxel -> voxel.getKey());
    }

    private static void print(String name, List<Trial> trials) {
        List<Outcome> all =
                trials.stream().flatMap(trial -> trial.outcomes.stream()).toList();
        List<Object> cells = new ArrayList<>(List.of(name, found(all)));
        IntStream.range(1, LIMITS_MM3.length)
                .forEach(upper -> cells.add(found(all.stream()
                        .filter(one -> one.volumeMm3 >= LIMITS_MM3[upper - 1] && one.volumeMm3 < LIMITS_MM3[upper])
                        .toList())));
        cells.add(Table.share(all.stream().filter(Outcome::mapped).count(), all.size()));
        cells.add(Table.share(
                trials.stream().mapToLong(Trial::falselyNew).sum(),
                trials.stream().mapToLong(Trial::reportedNew).sum()));
        cells.add(trials.stream().mapToLong(Trial::otherChanges).sum());
        Table.row(cells.toArray());
    }

    private static String found(List<Outcome> outcomes) {
        return Table.share(outcomes.stream().filter(Outcome::found).count(), outcomes.size());
    }
}
