package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.Fragments;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.review.ReceivedSeg.Lesions;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * SEGs of simulated studies, kept so that their writers need not be installed. OHIF 3.13.2 saved them under
 * {@code check_edits.py}, after the fourth segment was emptied and a fifth painted. highdicom 0.28.2 wrote the same
 * voxels as JPEG 2000 under {@code write_segs.py}.
 */
class SavedSegsTest {
    private static final Path SAVED = Path.of("benchmark/viewer/saved");

    @TempDir
    static Path folder;

    private static Map<String, Stack> flairs;

    @BeforeAll
    static void write() throws IOException {
        flairs = Map.of(
                "short-0", flair("short-0", 48, 40, 8),
                "short-1", flair("short-1", 45, 43, -8),
                "short-2", flair("short-2", 46, 41, 8));
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            short-0, labelmap-rle
            short-0, binary-rle
            short-0, binary
            short-1, labelmap-rle
            short-1, binary-rle
            short-1, binary
            short-2, labelmap-rle
            short-2, binary-rle
            short-2, binary
            short-2, binary-j2k
            short-2, labelmap-j2k
            """)
    void eachGivesTheVoxelsThatItsWriterHeld(String study, String mode) throws IOException {
        Lesions lesions = new ReceivedSeg(SAVED.resolve(study + "-" + mode + ".dcm"))
                .lesionsOn(flairs.get(study), VoxelSet.EMPTY);

        assertThat(lesions.voxels().voxels().toArray()).isNotEmpty().isEqualTo(held(study));
        assertThat(lesions.leftOut()).isEmpty();
        // Only the first study's frames end on whole bytes.
        assertThat(lesions.doubts())
                .hasSize(study.equals("short-0") || mode.endsWith("j2k") ? 0 : 1)
                .allMatch(doubt -> doubt.contains("OHIF can displace"));
    }

    @Test
    void aSegmentThatOhifHasRenumberedKeepsItsLabel() throws IOException {
        Path file = Files.copy(SAVED.resolve("short-0-binary.dcm"), folder.resolve("relabelled.dcm"));
        ReaderSeg.edited(
                file,
                seg -> seg.getNestedDataset(Tag.SegmentSequence, 3).setString(Tag.SegmentLabel, VR.LO, "artefact"));

        Lesions lesions = new ReceivedSeg(file).lesionsOn(flairs.get("short-0"), VoxelSet.EMPTY);

        assertThat(lesions.leftOut()).containsExactly("artefact (24 voxels)");
        assertThat(lesions.voxels().size()).isEqualTo(27);
        assertThat(lesions.doubts()).isEmpty();
    }

    @Test
    void aCompressedFrameThatIsCutShortIsRefused() throws IOException {
        Path file = withFrames("cut.dcm", (index, frame) -> Arrays.copyOf(frame, 70));

        assertThatThrownBy(() -> new ReceivedSeg(file).lesionsOn(flairs.get("short-0"), VoxelSet.EMPTY))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageStartingWith("Its pixels cannot be read");
    }

    @Test
    void runLengthsOfAByteForEachPixelAreNotTakenForPackedBits() throws IOException {
        // 15 runs of 128 pixels, of which the last is marked.
        Path file = withFrames("bytes.dcm", (index, frame) -> {
            ByteBuffer runs = ByteBuffer.allocate(64 + 30).put(frame, 0, 64);
            IntStream.range(0, 15).forEach(run -> runs.put((byte) -127).put((byte) (index == 0 && run == 14 ? 1 : 0)));
            return runs.array();
        });

        assertThat(new ReceivedSeg(file)
                        .lesionsOn(flairs.get("short-0"), VoxelSet.EMPTY)
                        .voxels())
                .isEqualTo(VoxelSet.of(IntStream.range(2 * 48 * 40 - 128, 2 * 48 * 40)));
    }

    private static Path withFrames(String name, BiFunction<Integer, byte[], byte[]> edit) throws IOException {
        Attributes seg;
        try (ImageInputStream in =
                new ImageInputStream(SAVED.resolve("short-0-binary-rle.dcm").toFile())) {
            seg = in.readDataset(-1, -1);
        }
        Fragments fragments = (Fragments) seg.getValue(Tag.PixelData);
        // The first is the offset table.
        for (int at = 1; at < fragments.size(); at++) {
            fragments.set(at, edit.apply(at - 1, (byte[]) fragments.get(at)));
        }
        Path file = folder.resolve(name);
        try (ImageOutputStream out = new ImageOutputStream(file.toFile())) {
            out.writeDataset(seg.createFileMetaInformation(UID.RLELossless), seg);
        }
        return file;
    }

    /** Each line has a slice's Instance Number and a pixel's index in it. */
    private static int[] held(String study) throws IOException {
        Stack flair = flairs.get(study);
        return Files.readAllLines(SAVED.resolve(study + ".txt")).stream()
                .map(line -> line.split(" "))
                .mapToInt(words -> flair.sliceNumbers().indexOf(Integer.valueOf(words[0]))
                                * flair.grid().stride(2)
                        + Integer.parseInt(words[1]))
                .sorted()
                .toArray();
    }

    /** As SmallStudy writes it, in the series that the SEGs refer to. */
    private static Stack flair(String study, int columns, int rows, double sliceStepMm) throws IOException {
        Grid grid = new Grid(
                columns, rows, 16, Affine.scaling(-4, -4, sliceStepMm).then(Affine.rotation(new Vec3(0.2, 0, 0.1))));
        List<Path> files = SimulatedStudy.write(Volume.of(grid, at -> at % 100), null, folder.resolve(study));
        String series = DicomFile.readHeader(
                SAVED.resolve(study + "-binary.dcm"),
                (seg, syntax) ->
                        seg.getNestedDataset(Tag.ReferencedSeriesSequence).getString(Tag.SeriesInstanceUID));
        Relabel.all(files, Map.of("SeriesInstanceUID", series));
        return Images.seriesIn(folder.resolve(study).resolve("flair")).stack();
    }
}
