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
        Table.start(
                "Against the raters' masks",
                "Patient",
                "Clear changes, found",
                "All changes, found",
                "Marks, false",
                "Possible changes, false");
        List.of("patient01", "patient03", "patient19").forEach(this::score);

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

    private void score(String patient) {
String later = "follow-up/" + patient + "/visit2";
Change change = scans.change(scans.real("follow-up/" + patient + "/visit1"), scans.real(later));
Mask marked = scans.image(later, "change").above(0.5);
Mask reported = change.appeared().or(change.disappeared());
Table.row(patient, found(scans.image(later, "clear-change").above(0.5), reported), found(marked, reported),
unconfirmed(Blob.allIn(reported), marked), unconfirmed(change.possible(), marked));
}

// As in the paper, one shared voxel is a match.
private static String found(Mask marked, Mask reported) {
List<Blob> sought = Blob.allIn(marked).stream().filter(blob -> Change.counts(blob.volumeMm3())).toList();
return Table.share(sought.stream().filter(blob -> blob.voxels().anyMatch(reported::get)).count(), sought.size());
}

private static String unconfirmed(List<Blob> marks, Mask marked) {
return Table.share(marks.stream().filter(blob -> blob.voxels().noneMatch(marked::get)).count(), marks.size());
}
}
