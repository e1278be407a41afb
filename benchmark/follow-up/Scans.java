import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Change;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;

/** The real scans and those made from them. Each is analysed once, and its record kept in a folder. */
record Scans(FollowUp followUp, Path data, Path kept) {
    // docs/follow-up.md says which of these have shaped a rule.
    static final String LJUBLJANA = "check-only/ljubljana-26";
    static final String HEALTHY = "check-only/kirby-healthy";
    static final String PATIENT_19 = "unlabelled/patient19";
    static final String PATIENT_20 = "unlabelled/patient20";
    static final String FIRST_VISIT = "follow-up/patient01/visit1";
    static final String SECOND_VISIT = "follow-up/patient01/visit2";
    static final List<String> THREE_VISITS =
            List.of("labelled/mslesseg/P14-visit1", "labelled/mslesseg/P14-visit2", "labelled/mslesseg/P14-visit3");

    /** A scan with painted lesions, which lie in its world. */
    record Painted(VisitRecord record, List<PaintedLesion> lesions) {}

    Volume image(String scan, String name) {
        return Nifti.read(data.resolve(scan).resolve(name + ".nii.gz"));
    }

    Visit visit(String scan) {
        boolean hasT1 = Files.exists(data.resolve(scan).resolve("t1.nii.gz"));
        boolean stripped = scan.startsWith("check-only") || scan.contains("mslesseg") || scan.startsWith("pair-");
        return new Visit(image(scan, "flair"), hasT1 ? image(scan, "t1") : null, stripped);
    }

    VisitRecord real(String scan) {
        return record(scan, () -> visit(scan));
    }

    /** The scan repeated, with so many lesions more. */
    Painted repeated(String scan, int seed, int lesionCount) throws IOException {
        VisitRecord first = real(scan);
        Rescan rescan = new Rescan(first.grid(), random(scan, seed));
        List<PaintedLesion> lesions = painter().choose(first, lesionCount, random(scan, -seed)).stream()
                .map(lesion -> lesion.movedBy(rescan.motion()))
                .toList();
        return new Painted(
                record(
                        scan + "-repeated-" + seed + "-" + lesionCount,
                        () -> rescan.degraded(Painter.painted(rescan.moved(visit(scan)), lesions))),
                lesions);
    }

    /** A scan of 1 mm repeated with thicker slices and no T1, with so many lesions more. */
    Painted sliced(String scan, int seed, int lesionCount, int thicknessMm) throws IOException {
        VisitRecord first = real(scan);
        Rescan rescan = new Rescan(first.grid(), random(scan, seed));
        List<PaintedLesion> lesions = painter().choose(first, lesionCount, random(scan, -seed));
        return new Painted(
                record(
                        scan + "-sliced-" + seed + "-" + lesionCount + "-" + thicknessMm,
                        () -> rescan.degraded(rescan.sliced(Painter.painted(visit(scan), lesions), thicknessMm))),
                lesions.stream().map(lesion -> lesion.movedBy(rescan.motion())).toList());
    }

    /** The scan as it is, but for so many lesions more. */
    Painted painted(String scan, int seed, int lesionCount) throws IOException {
        List<PaintedLesion> lesions = painter().choose(real(scan), lesionCount, random(scan, -seed));
        return new Painted(
                record(scan + "-painted-" + seed + "-" + lesionCount, () -> Painter.painted(visit(scan), lesions)),
                lesions);
    }

    Change change(VisitRecord earlier, VisitRecord later) {
        Compared compared = followUp.compare(earlier, later, StageListener.SILENT);
        if (compared instanceof Compared.Done done) {
            return done.change();
        }
        throw new IllegalStateException(compared.toString());
    }

    private Painter painter() throws IOException {
        return new Painter(data.resolve("lesion-shapes/shapes.npz"));
    }

    private static Random random(String scan, int seed) {
        return new Random((scan + seed).hashCode() * 0x9E3779B97F4A7C15L);
    }

    private VisitRecord record(String name, Supplier<Visit> visit) {
        Path file = kept.resolve(followUp.fingerprint()).resolve(name.replace('/', '-'));
        try {
            if (!Files.exists(file)) {
                System.err.println("Analysing " + name + " ...");
                byte[] bytes = followUp.examine(visit.get(), StageListener.SILENT)
                        .record()
                        .toBytes();
                Files.createDirectories(file.getParent());
                Files.write(file, bytes);
            }
            return VisitRecord.fromBytes(Files.readAllBytes(file));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
