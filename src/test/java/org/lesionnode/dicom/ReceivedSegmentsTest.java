package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.Sequence;
import org.aoju.bus.image.galaxy.data.VR;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.review.ReceivedSeg.Lesions;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Which segments of a SEG count. Segment n marks the first n pixels of slice n - 1. */
class ReceivedSegmentsTest {
    private static final Grid GRID = Grid.upright(20, 20, 16, 8, Vec3.ZERO);
    private static final int PIXELS = 400;
    private static final VoxelSet FIRST = VoxelSet.of(IntStream.of(0));
    private static final VoxelSet BOTH = VoxelSet.of(IntStream.of(0, PIXELS, PIXELS + 1));

    @TempDir
    static Path folder;

    private static Path study;
    private static Stack flair;

    @BeforeAll
    static void write() throws IOException {
        study = folder.resolve("study");
        Volume image = Volume.of(GRID, at -> at % 100);
        SimulatedStudy.write(image, image, study, "A");
        flair = Study.read(study).choose().sources().flair();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "false positive, not a lesion",
                "False-positive lesions",
                "FP",
                "not a lesion",
                "no lesion",
                "non-lesion",
                "not MS",
                "artefact",
                "Flow artifacts",
                "rejected lesions",
                "to remove",
                "keine Läsion",
                "faux positif",
                "Background",
                "Ventricles"
            })
    void aSegmentThatIsNoLesionIsLeftOutAndNamed(String label) throws IOException {
        assertThat(read("Lesions", label)).isEqualTo(new Lesions(FIRST, List.of(label + " (2 voxels)"), List.of()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"false negative", "non-enhancing lesion", "lesion not detected", "Lesion no. 2", "No 2 lesion"})
    void notEveryNegationDeniesALesion(String label) throws IOException {
        assertThat(read("Lesions", label)).isEqualTo(new Lesions(BOTH, List.of(), List.of()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lesion or artefact",
                "artefact?",
                "not an artefact",
                "lesions, false positives removed",
                "lesions without artefacts",
                "lesion, wrong location",
                "No lesions"
            })
    void aLabelThatCanBeReadBothWaysCountsWithADoubt(String label) throws IOException {
        Lesions lesions = read("Lesions", label);

        assertThat(lesions.voxels()).isEqualTo(BOTH);
        assertThat(lesions.doubts()).singleElement().asString().contains(label + " (2 voxels)");
    }

    @Test
    void theLargestOfManySegmentsThatAreLeftOutAreNamedAndTheOthersCounted() throws IOException {
        String[] labels = IntStream.rangeClosed(1, 9)
                .mapToObj(number -> number == 1 ? "Lesions" : "artefact " + number)
                .toArray(String[]::new);

        assertThat(read(labels).leftOut())
                .hasSize(6)
                .startsWith("artefact 9 (9 voxels)")
                .endsWith("and 3 more");
    }

    @Test
    void anEmptySegmentIsNotNamed() throws IOException {
        assertThat(read(seg -> segmentOfFrame(seg, 1, 1), "Lesions", "artefact"))
                .isEqualTo(new Lesions(BOTH, List.of(), List.of()));
    }

    @Test
    void aSegmentThatIsNotListedCountsWithADoubt() throws IOException {
        assertCountsWithADoubt(read(seg -> segmentOfFrame(seg, 1, 7), "Lesions", "artefact"), "segment 7 (2 voxels)");
    }

    @Test
    void aFrameWithoutASegmentCountsWithADoubtUnlessThereIsOnlyOne() throws IOException {
        Consumer<Attributes> unnumbered = seg -> frame(seg, 1).remove(Tag.SegmentIdentificationSequence);

        assertCountsWithADoubt(read(unnumbered, "Lesions", "artefact"), "could not be matched");
        assertThat(read(
                        unnumbered.andThen(
                                seg -> seg.getSequence(Tag.SegmentSequence).remove(1)),
                        "Lesions",
                        "Lesions"))
                .isEqualTo(new Lesions(BOTH, List.of(), List.of()));
    }

    @Test
    void twoSegmentsOfOneNumberCountWithADoubt() throws IOException {
        Consumer<Attributes> twice = seg -> {
            segmentOfFrame(seg, 1, 1);
            seg.getNestedDataset(Tag.SegmentSequence, 1).setInt(Tag.SegmentNumber, VR.US, 1);
        };

        assertCountsWithADoubt(read(twice, "artefact", "Lesions"), "could not be matched");
    }

    @Test
    void aBinarySegmentMayBeNumberedZero() throws IOException {
        Consumer<Attributes> zero = seg -> {
            segmentOfFrame(seg, 1, 0);
            seg.getNestedDataset(Tag.SegmentSequence, 1).setInt(Tag.SegmentNumber, VR.US, 0);
        };

        assertThat(read(zero, "Lesions", "missed")).isEqualTo(new Lesions(BOTH, List.of(), List.of()));
    }

    @Test
    void aVoxelThatIsBothLesionAndFalsePositiveIsDoubted() throws IOException {
        Consumer<Attributes> overlapping = seg -> {
            copy(seg, Tag.PlanePositionSequence);
            copy(seg, Tag.DerivationImageSequence);
        };

        assertThat(read(overlapping, "Lesions", "false positive").doubts())
                .containsExactly(
                        "It marks 1 voxel both as lesion and as no lesion. The node has counted such voxels as lesion.");
        assertThat(read(overlapping, "Lesions", "White matter").doubts()).isEmpty();
    }

    @Test
    void aFrameThatLiesOnAnotherSliceThanItRefersToIsDoubted() throws IOException {
        assertCountsWithADoubt(
                read(seg -> copy(seg, Tag.DerivationImageSequence), "Lesions", "Lesions"), "wrong slices");
    }

    @Test
    void oneAutomaticSegmentOfAnotherProgramIsDoubtedWhoeverIsNamed() throws IOException {
        Consumer<Attributes> foreign =
                seg -> seg.getNestedDataset(Tag.SegmentSequence, 1).setString(Tag.SegmentAlgorithmName, VR.LO, "Other");

        assertCountsWithADoubt(read(foreign, "Lesions", "Lesions"), "another program's automatic result");
        assertThat(read(foreign, "Lesions", "Brain").doubts()).isEmpty();
    }

    private static void assertCountsWithADoubt(Lesions lesions, String doubt) {
        assertThat(lesions.voxels()).isEqualTo(BOTH);
        assertThat(lesions.doubts()).singleElement().asString().contains(doubt);
    }

    private static Lesions read(String... labels) throws IOException {
        return read(seg -> {}, labels);
    }

    private static Lesions read(Consumer<Attributes> edit, String... labels) throws IOException {
        Path file = ReaderSeg.edited(ReaderSeg.write(study, "Weber^Anna", (grid, at) -> at == 0), seg -> {
            seg.setSpecificCharacterSet("ISO_IR 192");
            divide(seg, labels);
            edit.accept(seg);
        });
        return new ReceivedSeg(file).lesionsOn(flair, FIRST);
    }

    private static void divide(Attributes seg, String[] labels) {
        Sequence segments = seg.getSequence(Tag.SegmentSequence);
        Attributes pattern = segments.remove(0);
        BitSet bits = new BitSet();
        for (int at = 0; at < labels.length; at++) {
            Attributes segment = new Attributes(pattern);
            segments.add(segment);
            segment.setInt(Tag.SegmentNumber, VR.US, at + 1);
            segment.setString(Tag.SegmentLabel, VR.LO, labels[at]);
            segmentOfFrame(seg, at, at + 1);
            bits.set(at * PIXELS, at * PIXELS + at + 1);
        }
        seg.setBytes(Tag.PixelData, VR.OB, Arrays.copyOf(bits.toByteArray(), GRID.voxelCount() / 8));
    }

    /** From the first frame to the second. */
    private static void copy(Attributes seg, int group) {
        frame(seg, 1).newSequence(group, 1).add(new Attributes(frame(seg, 0).getNestedDataset(group)));
    }

    private static void segmentOfFrame(Attributes seg, int frame, int number) {
        frame(seg, frame)
                .getNestedDataset(Tag.SegmentIdentificationSequence)
                .setInt(Tag.ReferencedSegmentNumber, VR.US, number);
    }

    private static Attributes frame(Attributes seg, int index) {
        return seg.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence, index);
    }
}
