import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.VisitLabel;

/** Scans against themselves, where every change is false; and visits swapped, where every change must be mirrored. */
record Repositioning(Scans scans) {
    /** Seeds 1 to 10 and 51 to 60 have shaped the rules on fluid. */
    private static final int FIRST_SEED = 71;

    private static final int TRIALS = 10;
    private static final List<String> REPEATED =
            List.of(Scans.LJUBLJANA, Scans.PATIENT_19, Scans.PATIENT_20, Scans.SECOND_VISIT);

    void run() throws IOException {
        Table.start(
                "A scan against itself, repositioned",
                "Seed",
                "Scan",
                "Own lesions",
                "Own ml",
                "Compared ml",
                "New",
                "Resolved",
                "Enlarged",
                "Shrunk");
        for (int seed = FIRST_SEED; seed < FIRST_SEED + TRIALS; seed++) {
            String scan = REPEATED.get((seed - FIRST_SEED) % REPEATED.size());
            Change change =
                    scans.change(scans.real(scan), scans.repeated(scan, seed, 0).record());
            Table.row(
                    seed,
                    scan,
                    change.prior().ownCount() + ", " + change.current().ownCount(),
                    millilitres(change.prior().ownVolumeMm3(), change.current().ownVolumeMm3()),
                    millilitres(change.volumeThenMm3(), change.volumeNowMm3()),
                    change.with(ChangeStatus.NEW).size(),
                    change.with(ChangeStatus.RESOLVED).size(),
                    change.with(ChangeStatus.ENLARGED).size(),
                    change.with(ChangeStatus.SHRUNK).size());
        }
        chain();
        Table.start(
                "Visits swapped",
                "Later scan",
                "Order",
                "New",
                "Enlarged",
                "Shrunk",
                "Resolved",
                "Appeared, disappeared ml");
        swap(
                Scans.LJUBLJANA + ", painted",
                scans.real(Scans.LJUBLJANA),
                scans.repeated(Scans.LJUBLJANA, 11, Painting.COUNT).record());
        swap(Scans.SECOND_VISIT, scans.real(Scans.FIRST_VISIT), scans.real(Scans.SECOND_VISIT));
    }

    // As the node goes: each visit starts from what the comparison before has made of its prior.
    private void chain() throws IOException {
        Table.start(
                "The repeats of " + Scans.LJUBLJANA + " in a row",
                "Visit",
                "Lesions",
                "Compared ml",
                "Not stable",
                "With the first visit's ID");
        VisitRecord prior = scans.real(Scans.LJUBLJANA).labelled(new VisitLabel("first", null));
        for (int seed = FIRST_SEED, visit = 2; seed < FIRST_SEED + TRIALS; seed += REPEATED.size(), visit++) {
            Compared.Done done = (Compared.Done) scans.followUp()
                    .compare(prior, scans.repeated(Scans.LJUBLJANA, seed, 0).record(), StageListener.SILENT);
            Change change = done.change();
            Table.row(
                    visit,
                    change.countNow(),
                    millilitres(change.volumeThenMm3(), change.volumeNowMm3()),
                    change.lesions().size() - change.with(ChangeStatus.STABLE).size(),
                    change.lesions().stream()
                            .filter(lesion -> lesion.id().visit().equals("first"))
                            .count());
            prior = done.current();
        }
    }

    private void swap(String name, VisitRecord earlier, VisitRecord later) {
        counts(name, "as scanned", scans.change(earlier, later));
        counts(name, "swapped", scans.change(later, earlier));
    }

    static void counts(String name, String order, Change change) {
        Table.row(
                name,
                order,
                change.with(ChangeStatus.NEW).size(),
                change.with(ChangeStatus.ENLARGED).size(),
                change.with(ChangeStatus.SHRUNK).size(),
                change.with(ChangeStatus.RESOLVED).size(),
                millilitres(change.appearedMm3(), change.disappearedMm3()));
    }

    private static String millilitres(double oneMm3, double otherMm3) {
        return String.format(Locale.ROOT, "%.2f, %.2f", oneMm3 / 1000, otherMm3 / 1000);
    }
}
