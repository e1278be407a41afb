package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.OutputReading;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.volume.Nifti;

/** Other people's programs read the masks, tables, JSON and HTML that the commands write. */
@EnabledIfSystemProperty(
        named = "realOutputs",
        matches = "true",
        disabledReason = "It analyses three heads: pass -DrealOutputs")
class CommandOutputsAgreeTest {
    @Test
    void theFilesOfSegmentAndOfCompareSayWhatTheirResultSays(@TempDir Path folder) throws IOException {
        Path first = folder.resolve("first.nii");
        Path second = folder.resolve("second.nii");
        Path pack = folder.resolve("pack");
        Path segmented = folder.resolve("segmented");
        Path compared = folder.resolve("compared");
        Nifti.write(SimulatedVisits.visit(1, RIGHT_PARIETAL).flair(), first);
        Nifti.write(SimulatedVisits.visit(2, LEFT_FRONTAL).flair(), second);
        TinyPack.findingBrightSpots(pack);

        List<Run> runs = List.of(
                Run.of("segment", "--stripped", "--model", pack, "--flair", first, "--output", segmented),
                Run.of(
                        "compare",
                        "--stripped",
                        "--model",
                        pack,
                        "--visit",
                        first,
                        "--visit",
                        second,
                        "--output",
                        compared));
        assertThat(runs)
                .allSatisfy(run -> assertThat(run.status()).as(run.err()).isZero());
        assertThat(segmented.resolve("space-flair_seg-lst.nii.gz")).exists();
        assertThat(compared.resolve("lesions_updated_2.nii.gz")).exists();
        OutputReading.readAll(List.of(segmented, compared));

        OutputReading alone = OutputReading.of(segmented);
        OutputReading followUp = OutputReading.of(compared);
        assertThat(List.of(alone, followUp)).allSatisfy(reading -> {
            assertThat(reading.disagreements()).isEmpty();
            assertThat(reading.schemaErrors()).isEmpty();
        });
        assertThat(followUp.result())
                .containsEntry("new", 1)
                .containsEntry("resolved", 1)
                .containsEntry("reported lesions", alone.result().get("lesions"))
                .containsEntry("reported volume", alone.result().get("volume"));
    }
}
