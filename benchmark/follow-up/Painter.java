import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipFile;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Paints lesions at places where other patients have theirs. The product's own tissue classes have no say in it. */
final class Painter {
    private static final int NPY_PREAMBLE = 10;
    /** Nearer to another lesion, a painted one would rightly count as that lesion's growth. */
    private static final double GAP_MM = 3;

    private static final double BRAIN_MEDIAN = 200;
    private static final double T1_DARKENING = -0.4;

    /** The template's coordinates of the voxels of real lesions, three bytes to each. */
    private final byte[] places;

    Painter(Path shapes) throws IOException {
        try (ZipFile archive = new ZipFile(shapes.toFile());
                InputStream in = archive.getInputStream(archive.getEntry("mni_mm.npy"))) {
            byte[] preamble = in.readNBytes(NPY_PREAMBLE);
            in.skipNBytes(Byte.toUnsignedInt(preamble[8]) + 256L * preamble[9]);
            places = in.readAllBytes();
        }
    }

    /** In the world of the visit's FLAIR. */
    List<PaintedLesion> choose(VisitRecord visit, int count, Random random) {
        ScannedBrain brain = visit.brain();
        Affine fromTemplate = brain.templateToBrain().then(brain.flairToMni().inverse());
        Volume flair = visit.brainFlair();
        List<Vec3> taken =
                visit.ownMap().voxels().mapToObj(visit.grid()::position).toList();
        List<PaintedLesion> chosen = new ArrayList<>();
        while (chosen.size() < count) {
            PaintedLesion drawn = PaintedLesion.drawn(random);
            for (int attempt = 0; attempt < 500; attempt++) {
                int at = 3 * random.nextInt(places.length / 3);
                Vec3 centre = fromTemplate.apply(places[at], places[at + 1], places[at + 2]);
                PaintedLesion lesion = drawn.movedBy(Affine.translation(centre));
                double room = lesion.reachMm() + GAP_MM;
                if (taken.stream().allMatch(point -> point.distanceTo(centre) > room)
                        && chosen.stream()
                                .allMatch(other -> other.shape().origin().distanceTo(centre) > room + other.reachMm())
                        && liesInNormalTissue(lesion, flair)) {
                    chosen.add(lesion);
                    break;
                }
            }
        }
        return chosen;
    }

    static Visit painted(Visit visit, List<PaintedLesion> lesions) {
        Volume flair = copy(visit.flair());
        Volume t1 = visit.t1() == null ? null : copy(visit.t1());
        for (PaintedLesion lesion : lesions) {
            lesion.paintInto(flair, lesion.contrast());
            if (t1 != null) {
                lesion.paintInto(t1, T1_DARKENING * lesion.contrast());
            }
        }
        return new Visit(flair, t1, visit.stripped());
    }

    // Neither in fluid, nor on a lesion that the networks have missed.
    private static boolean liesInNormalTissue(PaintedLesion lesion, Volume flair) {
        double all = 0;
        double normal = 0;
        for (var share : lesion.shares(flair.grid()).entrySet()) {
            double brightness = flair.get(share.getKey()) / BRAIN_MEDIAN;
            all += share.getValue();
            normal += brightness > 0.7 && brightness < 1.2 ? share.getValue() : 0;
        }
        return normal > 0.9 * all;
    }

    private static Volume copy(Volume image) {
        return new Volume(image.grid(), image.values().clone());
    }
}
