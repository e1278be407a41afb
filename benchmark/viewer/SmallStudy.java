import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.Side;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * The node's side of check_edits.py.
 *
 * <p>{@code write FOLDER COLUMNS ROWS SLICE_STEP_MM} writes a small study, and the node's SEG with a lesion in
 * each location. {@code read FOLDER SEG...} prints a line of JSON with what the node reads from each SEG.
 */
public final class SmallStudy {
    private SmallStudy() {}

    public static void main(String[] words) throws IOException {
        Path folder = Path.of(words[1]);
        if (words[0].equals("write")) {
            write(folder, Integer.parseInt(words[2]), Integer.parseInt(words[3]), Double.parseDouble(words[4]));
            return;
        }
        Stack flair = flairOf(Study.read(folder.resolve("scanner")).choose());
        for (String seg : List.of(words).subList(2, words.length)) {
            System.out.println(new ObjectMapper().writeValueAsString(read(Path.of(seg), flair, folder)));
        }
    }

    @SuppressWarnings("deprecation")
    private static void write(Path folder, int columns, int rows, double sliceStepMm) throws IOException {
        Grid scanned = new Grid(
                columns, rows, 16, Affine.scaling(-4, -4, sliceStepMm).then(Affine.rotation(new Vec3(0.2, 0, 0.1))));
        Volume image = Volume.of(scanned, at -> at % 100);
        SimulatedStudy.write(image, image, folder.resolve("scanner"));
        ChosenSeries chosen = Study.read(folder.resolve("scanner")).choose();
        Grid grid = flairOf(chosen).grid();
        List<Lesion> lesions = IntStream.range(0, 4)
                .mapToObj(at -> new Lesion(at + 1, box(grid, at), Location.values()[at], Side.LEFT))
                .toList();
        Provenance provenance = new Provenance("boxes", "1", "0", List.of());
        Findings findings = new Findings(grid, lesions, provenance, List.of());
        Results.write(chosen, findings, folder);
    }

    private static Stack flairOf(ChosenSeries chosen) {
        return chosen.flairWith(chosen.flairFingerprint()).orElseThrow();
    }

    /** Each has another size and slice, so that no mix-up of segments or frames goes unseen. */
    private static Blob box(Grid grid, int number) {
        IntStream voxels = IntStream.range(0, 3 * (2 + number))
                .map(at -> grid.index(6 + 9 * number + at % 3, 8 + at / 3, 1 + number));
        return Blob.allIn(Mask.ofVoxels(grid, voxels)).get(0);
    }

    private static Map<String, Object> read(Path seg, Stack flair, Path folder) {
        try {
            ReceivedSeg.Lesions lesions =
                    new ReceivedSeg(seg).lesionsOn(flair, new ReceivedSeg(folder.resolve("seg.dcm")).voxelsOn(flair));
            int pixels = flair.grid().stride(2);
            List<List<Integer>> voxels = lesions.voxels()
                    .voxels()
                    .mapToObj(at -> List.of(flair.sliceNumbers().get(at / pixels), at % pixels))
                    .toList();
            return Map.of("voxels", voxels, "remarks", lesions.doubts(), "leftOut", lesions.leftOut());
        } catch (UnusableInputException refusal) {
            return Map.of("voxels", List.of(), "remarks", List.of(refusal.getMessage()), "leftOut", List.of());
        }
    }
}
