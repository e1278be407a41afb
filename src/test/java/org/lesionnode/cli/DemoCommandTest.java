package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ResultKind;

class DemoCommandTest {
    @Test
    void theSimulatedPatientsLesionsComeBackToThePacs(@TempDir Path folder) throws IOException {
        Run run = Run.of("demo", "--follow-up", "--output", folder);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).containsPattern("All lesions +[1-9]").contains("Research use only");
        assertThat(run.out()).containsPattern("Since the study of 1999-01-01: 1 new, 1 enlarged, .* 1 resolved");
        assertThat(folder.resolve("earlier/pacs/sr.dcm")).exists();
        assertThat(folder.resolve("pacs/overlay-0176.dcm")).exists();
        assertThat(Files.readString(folder.resolve("report.pdf"), StandardCharsets.ISO_8859_1))
                .startsWith("%PDF")
                .endsWith("%%EOF\n");
        String study =
                InstanceIdentity.read(folder.resolve("scanner/flair/0001.dcm")).studyInstanceUid();
        for (ResultKind kind : ResultKind.values()) {
            String name = "pacs/" + kind.fileName(1);
            assertThat(run.out()).contains(folder.resolve(name).toString());
            assertThat(InstanceIdentity.read(folder.resolve(name)).studyInstanceUid())
                    .isEqualTo(study);
        }
    }
}
