import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.lesionnode.analysis.Course;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.volume.Mask;

/** Patients who were truly scanned again. */
record RealVisits(Scans scans) {
    void run() {
        Change change = scans.change(scans.real(Scans.FIRST_VISIT), scans.real(Scans.SECOND_VISIT));
        Mask marked = scans.image(Scans.SECOND_VISIT, "change").above(0.5);
        Mask reported = change.appeared().or(change.disappeared());
        List<Blob> theirs = Blob.allIn(marked).stream()
                .filter(blob -> Change.counts(blob.volumeMm3()))
                .toList();
        List<Blob> ours = Blob.allIn(reported);
        Table.start("patient01 against its raters' mask of change", "Changes", "The raters', found", "Ours, false");
        score("Of 15 mm3 and more", theirs, ours, marked, reported, 15);
        score("Of 100 mm3 and more", theirs, ours, marked, reported, 100);
        System.out.printf(
                Locale.ROOT,
                "%nThe raters marked %.2f ml, and we %.2f ml; Dice %.2f. Warnings: %s%n",
                marked.volumeMm3() / 1000,
                reported.volumeMm3() / 1000,
                2.0 * marked.and(reported).count() / (marked.count() + reported.count()),
                change.warnings());

        Course course = scans.followUp()
                .compareAll(Scans.THREE_VISITS.stream().map(scans::real).toList(), StageListener.SILENT);
        Table.start(
                "Three visits",
                "Patient",
                "Visits",
                "New",
                "Enlarged",
                "Shrunk",
                "Resolved",
                "Appeared, disappeared ml");
        IntStream.range(0, 2)
                .forEach(at -> Repositioning.counts(
                        "P14",
                        (at + 1) + " to " + (at + 2),
                        course.steps().get(at).change()));
    }

    // As in the paper, one shared voxel is a match.
    private static void score(
            String name, List<Blob> theirs, List<Blob> ours, Mask marked, Mask reported, double leastMm3) {
        List<Blob> sought =
                theirs.stream().filter(blob -> blob.volumeMm3() >= leastMm3).toList();
        List<Blob> claimed =
                ours.stream().filter(blob -> blob.volumeMm3() >= leastMm3).toList();
        Table.row(
                name,
                Table.share(
                        sought.stream()
                                .filter(blob -> blob.voxels().anyMatch(reported::get))
                                .count(),
                        sought.size()),
                Table.share(
                        claimed.stream()
                                .filter(blob -> blob.voxels().noneMatch(marked::get))
                                .count(),
                        claimed.size()));
    }
}
