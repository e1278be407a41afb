package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Needs;
import org.lesionnode.Python;
import org.lesionnode.dicom.review.ReceivedSeg;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class ReceivedSegTest {
    private static final List<String> FORMS = List.of(
            "binary",
            "binary-shuffled",
            "binary-flipped",
            "binary-padded",
            "binary-implicit",
            "fractional",
            "fractional-rle",
            "fractional-jls",
            "labelmap",
            "labelmap-rle",
            "labelmap-jls",
            "dcmqi",
            "dcmqi-deflate",
            "dcmqi-labelmap");

    private static final List<String> WITHOUT_A_READER = List.of("dcmqi-automatic", "dcmqi-slicer", "dcmqi-mitk");

    /** Oblique, and with frames that do not end on a whole byte. */
    private static final Grid GRID = Grid.upright(21, 19, 16, 1, Vec3.ZERO)
            .movedBy(Affine.scaling(7, 8, 9).then(Affine.rotation(new Vec3(0.2, -0.1, 0.3))));

    private static final Volume LABELS = Volume.of(GRID, at -> at % 97 == 0 && GRID.z(at) % 3 > 0 ? 1 + at % 2 : 0);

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
        Nifti.writeLabels(LABELS, folder.resolve("mask.nii.gz"));
        Needs.program("itkimage2segimage");
        Python.run(
                "write_segs.py",
                List.of("highdicom", "nibabel"),
                Stream.of(
                                List.of(study.resolve("flair"), folder.resolve("mask.nii.gz"), folder),
                                FORMS,
                                WITHOUT_A_READER)
                        .flatMap(List::stream)
                        .toArray());
    }

    static List<String> forms() {
        return FORMS;
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormGivesExactlyTheReadersVoxels(String form) {
        Path file = folder.resolve(form + ".dcm");
        ReceivedSeg seg = new ReceivedSeg(file);
        ReceivedSeg.Lesions lesions = seg.lesionsOn(flair, VoxelSet.EMPTY);

        assertThat(ReceivedSeg.isSeg(InstanceIdentity.read(file))).isTrue();
        assertThat(lesions.voxels().voxels().toArray())
                .isNotEmpty()
                .isEqualTo(LABELS.above(0).voxels().toArray());
        assertThat(lesions.doubts()).isEmpty();
        assertThat(lesions.leftOut()).hasSize(form.startsWith("fractional") ? 2 : 0);
        assertThat(seg.reader()).isEqualTo(form.startsWith("dcmqi") ? "Ben Okafor" : "Dr Anna Weber");
    }

    @Test
    void theFaintPartOfAFractionalSegmentIsNamed() {
        assertThat(written("fractional").lesionsOn(flair, VoxelSet.EMPTY).leftOut())
                .first()
                .asString()
                .matches("(MS|Segment 2), where it is below one half \\(\\d+ voxels\\)");
    }

    @Test
    void anotherProgramsAutomaticResultIsDoubtedAndDcmqisDefaultNameIsNoReader() {
        ReceivedSeg seg = written("dcmqi-automatic");

        assertThat(seg.lesionsOn(flair, VoxelSet.EMPTY).doubts())
                .containsExactly("It may be another program's automatic result: it says that OtherNet drew it.");
        assertThat(seg.reader()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"dcmqi-slicer", "dcmqi-mitk"})
    void aNewSegmentCountsWithTheTypeThatItsViewerGivesIt(String form) {
        ReceivedSeg.Lesions lesions = written(form).lesionsOn(flair, VoxelSet.EMPTY);

        assertThat(lesions)
                .isEqualTo(new ReceivedSeg.Lesions(VoxelSet.of(LABELS.above(0).voxels()), List.of(), List.of()));
        assertThat(written(form).personName()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Läsionen         | 85756007 | Tissue    | false | ''
            White matter lesions | 1    | Other     | false | ''
            missed           | 52988006 | Lesion    | false | ''
            Segment 1        | 85756007 | Tissue    | true  | ''
            Label 1          | M-03000  | Mass      | true  | ''
            Segment 1        | 85756007 | Tissue    | false | Nothing says that it marks lesions
            Label 1          | 4147007  | Mass      | false | Nothing says that it marks lesions
            """)
    void itsLabelAndCodeSayWhetherItMarksLesions(
            String label, String code, String meaning, boolean onReported, String doubt) throws IOException {
        ReceivedSeg seg = new ReceivedSeg(ReaderSeg.labelled(spot(), label, code, meaning));
        VoxelSet reported = onReported ? VoxelSet.of(IntStream.of(500, 501, 900)) : VoxelSet.EMPTY;

        ReceivedSeg.Lesions lesions = seg.lesionsOn(flair, reported);

        assertThat(lesions.voxels().voxels()).containsExactly(500, 501);
        assertThat(lesions.doubts()).hasSize(doubt.isEmpty() ? 0 : 1).allMatch(each -> each.startsWith(doubt));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ventricles       | 52988006 | Lesion    | something other than MS lesions: Ventricles (2 voxels).
            Tumour lesion    | 52988006 | Lesion    | something other
            Tumour           | M-03000  | Mass      | something other
            Left             | 10200004 | Liver     | something other
            Change: new      | 52988006 | Lesion    | copy of the change SEG
            """)
    void oneThatMarksNoLesionIsRefused(String label, String code, String meaning, String refusal) throws IOException {
        ReceivedSeg seg = new ReceivedSeg(ReaderSeg.labelled(spot(), label, code, meaning));

        assertThatThrownBy(() -> seg.lesionsOn(flair, VoxelSet.of(IntStream.of(500, 501))))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(refusal);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Reader1         | ''
            Slicer^3D       | ''
            UNKNOWN^UNKNOWN | ''
            OHIF Viewer     | ''
            Doe^John        | ''
            Slicer^Anna     | Anna Slicer
            Reader^Rita     | Rita Reader
            """)
    void aProgramsDefaultNameIsNoReader(String creator, String reader) throws IOException {
        Path file = ReaderSeg.edited(spot(), seg -> seg.setString(Tag.ContentCreatorName, VR.PN, creator));

        assertThat(new ReceivedSeg(file).reader()).isEqualTo(reader);
    }

    @Test
    void whatIsNoReadersWorkOnThisFlairIsRefusedWithItsCause() throws IOException {
        Stack t1 = Images.seriesIn(study.resolve("t1")).stack();
        assertThatThrownBy(() -> new ReceivedSeg(spot()).lesionsOn(t1, VoxelSet.EMPTY))
                .hasMessageContaining("does not refer to the FLAIR");
        assertRefused(seg -> seg.setBytes(Tag.PixelData, VR.OB, new byte[798]), "It is empty");
        assertRefused(seg -> seg.setBytes(Tag.PixelData, VR.OB, new byte[10]), "fewer pixels");
        assertRefused(
                seg -> seg.getNestedDataset(Tag.PerFrameFunctionalGroupsSequence)
                        .remove(Tag.PlanePositionSequence),
                "no position");
        assertRefused(
                seg -> seg.getSequence(Tag.PerFrameFunctionalGroupsSequence)
                        .forEach(frame -> frame.getNestedDataset(Tag.PlanePositionSequence)
                                .setDouble(Tag.ImagePositionPatient, VR.DS, 3, 4, 500)),
                "another grid");
        assertThatThrownBy(() -> new ReceivedSeg(ReaderSeg.write(study, "A", (grid, at) -> true))
                        .lesionsOn(flair, VoxelSet.EMPTY))
                .hasMessageContaining("more than 500 ml");
    }

    @Test
    void marksBeyondTheLastFrameAreRefusedAndNotDropped() throws IOException {
        assertRefused(
                seg -> seg.setBytes(
                        Tag.PixelData,
                        VR.OB,
                        ArrayUtils.addAll(seg.getSafeBytes(Tag.PixelData), new byte[] {0, 0, 0, 0, 1, 1})),
                "more pixels");
    }

    private static ReceivedSeg written(String form) {
        return new ReceivedSeg(folder.resolve(form + ".dcm"));
    }

    private static void assertRefused(Consumer<Attributes> edit, String cause) throws IOException {
        ReceivedSeg seg = new ReceivedSeg(ReaderSeg.edited(spot(), edit));
        assertThatThrownBy(() -> seg.lesionsOn(flair, VoxelSet.EMPTY))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }

    private static Path spot() throws IOException {
        return ReaderSeg.write(study, "Reader", (grid, at) -> at == 500 || at == 501);
    }
}
