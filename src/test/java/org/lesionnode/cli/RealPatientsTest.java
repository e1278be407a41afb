package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Needs;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.PeerReading;
import org.lesionnode.dicom.Peers;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;

/** The whole way, with nothing stood in for: storescu, {@code serve} with the shipped models, and Orthanc. */
class RealPatientsTest {
    private static final int PORT = Loopback.freePort();

    @TempDir
    static Path root;

    private static Orthanc pacs;
    private static Process node;

    @BeforeAll
    static void startThePacsAndTheNode() throws IOException {
        Needs.shared("data");
        Needs.python("highdicom", "nibabel");
        pacs = new Orthanc(root.resolve("pacs"));
        Stream<Object> command = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx1800m",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--port",
                PORT,
                "--http-port",
                Loopback.freePort(),
                "--pacs",
                pacs.address(),
                "--data",
                root.resolve("data"),
                "--quiet-seconds",
                0);
        node = new ProcessBuilder(command.map(Object::toString).toList())
                .redirectErrorStream(true)
                .redirectOutput(root.resolve("node.log").toFile())
                .start();
        Loopback.await("the node's start").until(() -> nodeLog().contains("Listening as"));
    }

    @AfterAll
    static void stopThem() {
        if (node != null) {
            node.destroyForcibly().onExit().join();
        }
        if (pacs != null) {
            pacs.close();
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
        String study = InstanceIdentity.read(source.resolve("flair/0001.dcm")).studyInstanceUid();

        Dcmtk.Run sent = Dcmtk.store("LESIONNODE", PORT, source);
        assertThat(sent.status()).as(sent.output()).isZero();
        Peers.assertValid(Files.copy(awaitResult("SR", study), folder.resolve("sr.dcm")), "ComprehensiveSR");
        Peers.assertValid(Files.copy(awaitResult("SEG", study), folder.resolve("seg.dcm")), "Segmentation");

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

    private static Path awaitResult(String modality, String study) {
        return Loopback.await("the " + modality + " in the PACS")
                .pollInterval(Duration.ofMillis(500))
                .failFast("The node died", () -> !node.isAlive())
                .until(
                        () -> pacs.download(modality, Files.createTempDirectory(root, modality)).stream()
                                .filter(file -> InstanceIdentity.read(file)
                                        .studyInstanceUid()
                                        .equals(study))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** Fails with the log once the node has died. */
    private static String nodeLog() throws IOException {
        String log = Files.readString(root.resolve("node.log"));
        assertThat(node.isAlive()).as(log).isTrue();
        return log;
    }
}
