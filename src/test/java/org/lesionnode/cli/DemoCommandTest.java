package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.dicom.InstanceIdentity;

class DemoCommandTest {
    @Test
    void theSimulatedPatientsLesionsComeBackToThePacs(@TempDir Path folder) {
        Run run = Run.of("demo", "--output", folder);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out()).containsPattern("All lesions +[1-9]").contains("Research use only");
        String study =
                InstanceIdentity.read(folder.resolve("scanner/flair/0001.dcm")).studyInstanceUid();
        for (String name : new String[] {"pacs/seg.dcm", "pacs/sr.dcm"}) {
            assertThat(run.out()).contains(folder.resolve(name).toString());
            assertThat(InstanceIdentity.read(folder.resolve(name)).studyInstanceUid())
                    .isEqualTo(study);
        }
    }
}
