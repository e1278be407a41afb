package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Needs;
import org.lesionnode.dicom.PeerReading;
import org.lesionnode.dicom.Peers;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;

/** The whole way, with nothing stood in for: storescu, {@code serve} with the shipped models, and Orthanc. */
class RealPatientsTest {
    @TempDir
    static Path root;

    private static NodeAndOrthanc served;

    @BeforeAll
    static void startThePacsAndTheNode() throws IOException {
        Needs.shared("data");
        Needs.python("highdicom", "nibabel");
        served = new NodeAndOrthanc(root);
    }

    @AfterAll
    static void stopThem() {
        if (served != null) {
            served.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"follow-up/patient01/visit1", "labelled/ms3seg/101228"})
    void thePacsGetsExactlyWhatSegmentWrites(String patient, @TempDir Path folder) throws IOException {
        Path source = folder.resolve("source");
        Peers.run(
                Needs.python("nibabel", "pydicom"),
                Needs.shared("tools/nifti_to_dicom.py"),
                Needs.shared("data/" + patient),
                source,
                "--patient-id",
                patient);

        String study = served.send(source);
        Peers.assertValid(Files.copy(served.awaitResult("SR", study), folder.resolve("sr.dcm")), "ComprehensiveSR");
        Peers.assertValid(Files.copy(served.awaitResult("SEG", study), folder.resolve("seg.dcm")), "Segmentation");

        Run run =
                Run.of("segment", "--flair", source.resolve("flair"), "--t1", source.resolve("t1"), "--output", folder);
        assertThat(run.status()).as(run.err()).isZero();
        Volume labels = Nifti.read(folder.resolve("space-flair_desc-annotated_seg-lst.nii.gz"));
        assertThat(labels.above(0).toVolume().values())
                .isEqualTo(
                        Nifti.read(folder.resolve("space-flair_seg-lst.nii.gz")).values());
        assertThat(labels.above(0).count()).as("voxels to compare").isPositive();

        PeerReading reading = PeerReading.of(List.of(folder)).get(0);
        reading.assertSegmentationHolds(labels);
        reading.assertReportMeasures(labels);
    }
}
