package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;

class CheckCommandTest {
    private static final String REPORTS_ONLY = """
            [[TransferSyntaxes]]
            [Implicit]
            TransferSyntax1 = LittleEndianImplicit
            [[PresentationContexts]]
            [Reports]
            PresentationContext1 = VerificationSOPClass\\Implicit
            PresentationContext2 = ComprehensiveSRStorage\\Implicit
            PresentationContext3 = SecondaryCaptureImageStorage\\Implicit
            [[Profiles]]
            [Old]
            PresentationContexts = Reports
            """;

    @TempDir
    Path folder;

    @Test
    void aSoundSetUpPassesAndNothingIsChanged() throws IOException {
        try (Orthanc orthanc = Orthanc.withDicomWeb(folder.resolve("orthanc"))) {
            Run run = check(
                    "pacs.address: " + orthanc.address(),
                    "destinations.web.address: " + orthanc.dicomWeb(),
                    "follow-up.retrieve: get");

            assertThat(run.status()).as(run.out()).isZero();
            assertThat(run.out())
                    .contains(
                            "the networks load", "device: CPU", "accepts every output", "dicom-web answers", "by C-GET")
                    .doesNotContain("FAILED");
            assertThat(orthanc.instanceCount()).isZero();
            assertThat(folder.resolve("data")).doesNotExist();
        }
    }

    @Test
    void everyFaultIsNamedWithItsRemedy() throws IOException {
        int port = Loopback.freePort();
        Path profile = Files.writeString(folder.resolve("old.cfg"), REPORTS_ONLY);
        Files.createDirectories(folder.resolve("data/holiday pictures"));
        Process old = Dcmtk.command("storescp", List.of("-xf", profile, "Old", "-od", folder, port))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Loopback.await("storescp").until(() -> Loopback.listens(port));

            Run run = check(
                    "pacs.address: OLD@127.0.0.1:" + port,
                    "destinations.away.address: AWAY@127.0.0.1:" + Loopback.freePort(),
                    "follow-up.retrieve: move",
                    "analysis.model: missing");

            assertThat(run.status()).isEqualTo(1);
            assertThat(run.out())
                    .contains("holds other files", "Set storage.folder")
                    .contains("missing is not a model pack", "Set analysis.model")
                    .contains("does not accept seg, change-seg, pdf", "leave those out of pacs.outputs")
                    .contains("cannot be reached", "Check destinations.away.address")
                    .contains("FAILED   priors", "5 checks failed.");
        } finally {
            old.destroyForcibly().onExit().join();
        }
    }

    @Test
    void aGpuThatCannotBeUsedIsAFault() throws IOException {
        Run run = check("analysis.device: 99");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("FAILED   models and device", "set analysis.device to cpu");
    }

    private Run check(String... settings) throws IOException {
        Path file = Files.write(
                folder.resolve("site.yaml"), List.of(String.join("\n", settings), "storage.min-free-mb: 1"));
        return Run.of("check", "--config", file, "--data", folder.resolve("data"), "--port", 0, "--http-port", 0);
    }
}
