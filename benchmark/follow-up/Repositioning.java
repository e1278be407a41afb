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
record Repositioning(Scans scans, int firstSeed, int trials) {
    /** Seeds up to 80 have shaped the rules. */
    static final int FRESH_SEED = 101;

    /** A scan as it is, or one of 1 mm cut into slices, which then fall differently in every repeat. */
    private record Repeated(String scan, int sliceMm) {}

    private static final List<Repeated> REPEATED = List.of(
            new Repeated(Scans.LJUBLJANA, 0),
            new Repeated(Scans.HEALTHY, 0),
            new Repeated("labelled/mslesseg/P39-visit1", 0),
            new Repeated(Scans.THREE_VISITS.get(0), 0),
            new Repeated(Scans.PATIENT_19, 0),
            new Repeated(Scans.PATIENT_20, 0),
            new Repeated(Scans.SECOND_VISIT, 0),
            new Repeated("labelled/ms3seg/101228", 0),
            new Repeated(Scans.LJUBLJANA, 3),
            new Repeated(Scans.LJUBLJANA, 6));

    void run() throws IOException {
        Table.start(
                "A scan against itself, repositioned",
                "Seed",
                "Scan",
                "Slices, mm",
                "Own lesions",
                "Compared ml",
                "New",
                "Resolved",
                "Enlarged",
                "Shrunk",
                "Possible");
        for (int seed = firstSeed; seed < firstSeed + trials; seed++) {
            Repeated repeated = REPEATED.get((seed - firstSeed) % REPEATED.size());
            String scan = repeated.scan();
            int thickness = repeated.sliceMm();
            Change change = thickness == 0
                    ? scans.change(scans.real(scan), scans.repeated(scan, seed, 0).record())
                    : scans.change(
                            scans.sliced(scan, 20 + thickness, 0, thickness).record(),
                            scans.sliced(scan, seed, 0, thickness).record());
            Table.row(
                    seed,
                    scan,
                    String.format(Locale.ROOT, "%.1f", change.grid().coarsestSpacingMm()),
                    change.prior().ownCount() + ", " + change.current().ownCount(),
                    millilitres(change.volumeThenMm3(), change.volumeNowMm3()),
                    change.with(ChangeStatus.NEW).size(),
                    change.with(ChangeStatus.RESOLVED).size(),
                    change.with(ChangeStatus.ENLARGED).size(),
                    change.with(ChangeStatus.SHRUNK).size(),
                    change.possible().size());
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
        for (int seed = firstSeed, visit = 2; seed < firstSeed + trials; seed += REPEATED.size(), visit++) {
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
