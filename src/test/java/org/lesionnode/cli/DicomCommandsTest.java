package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.dicom.ScannerSeriesTest;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class DicomCommandsTest {
    private static final Grid GRID =
            new Grid(9, 7, 5, Affine.scaling(-1, 1.3, 4).then(Affine.rotation(new Vec3(0.2, 0.1, 0))));
    private static final Volume IMAGE = Volume.of(GRID, at -> 4095 - at);

    @TempDir
    Path folder;

    @BeforeEach
    void writeAStudy() throws IOException {
        SimulatedStudy.write(IMAGE, IMAGE, folder);
    }

    @Test
    void convertWritesTheSeriesAsNifti() {
        Path output = folder.resolve("new folder/flair.nii.gz");
        Run run = Run.of("convert", folder.resolve("flair"), output);
        assertThat(run.status()).isZero();
        ScannerSeriesTest.assertSameInTheWorld(Nifti.read(output), IMAGE);
        assertThat(run.out()).contains("9 x 7 x 5 voxels of 1.00 x 1.30 x 4.00 mm");
    }

    @Test
    void convertNamesAMissingSliceAndWritesNothing() throws IOException {
        Files.delete(folder.resolve("flair/0003.dcm"));
        Run run = Run.of("convert", folder.resolve("flair"), folder.resolve("out.nii"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("1 slice is missing");
        assertThat(folder.resolve("out.nii")).doesNotExist();
    }

    @Test
    void convertDoesNotOverwriteAnImageWhenItsArgumentsAreConfused() {
        Run run = Run.of("convert", folder.resolve("flair"), folder.resolve("t1/0001.dcm"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("must end in .nii.gz or .nii");
    }

    @Test
    void aFolderWithoutDicomIsNamedAsSuch() throws IOException {
        assertThat(Run.of("series", Files.createDirectory(folder.resolve("empty"))))
                .matches(run -> run.status() == 2 && run.err().contains("holds no DICOM file"));
        assertThat(Run.of("series", folder.resolve("absent")))
                .matches(run -> run.status() == 2 && run.err().contains("There is no folder"));
    }

    @Test
    void seriesExplainsEachChoice() {
        Run run = Run.of("series", folder);
        assertThat(run.status()).isZero();
        assertThat(run.out())
                .containsPattern("2 +5 +T1 +yes +\"simulated t1\": magnetisation-prepared")
                .containsPattern("3 +5 +FLAIR +yes .* nulls CSF \\(TR 5000, TE 390, TI 1800 ms\\)");
    }

    @Test
    void seriesAppliesTheNodesOwnRules() throws IOException {
        Path configuration =
                Files.writeString(folder.resolve("site.yaml"), "series:\n  rules:\n    - ignore if EchoTime < 5\n");
        assertThat(Run.of("series", "--config", configuration, folder).out())
                .containsPattern("2 +5 +OTHER +no .* site rule 1");
    }

    @Test
    void seriesShowsWhatARuleWouldDo() {
        Run run = Run.of("series", "--rule", "ignore if SeriesDescription contains flair", folder);
        assertThat(run.status()).isZero();
        assertThat(run.out())
                .containsPattern("3 +5 +OTHER +no .* site rule 1")
                .contains("Would refuse: The study has no FLAIR");
    }
}
