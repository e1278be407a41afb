package org.lesionnode.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.OutputReading;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Course;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Phantom;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.ThresholdPipeline;
import org.lesionnode.analysis.Visit;
import org.lesionnode.volume.Affine;

class CompareFilesTest {
    @Test
    void theLabelsTheTablesAndThePageSayWhatTheResultSays(@TempDir Path folder) throws IOException {
        Visit first = Phantom.scan(
                1, List.of(JUXTACORTICAL_LEFT.faint(), SUBCORTICAL_LEFT.bright(), SUBCORTICAL_RIGHT.bright()));
        Visit second = Phantom.scan(
                2,
                List.of(JUXTACORTICAL_LEFT.bright(), SUBCORTICAL_RIGHT.bright().large(), INFRATENTORIAL.faint()));
        ThresholdPipeline pipeline = new ThresholdPipeline();
        Examined then = pipeline.examine(first, StageListener.SILENT);
        Examined now = pipeline.examine(second, StageListener.SILENT);
        var done = (Compared.Done) pipeline.compare(then.record(), now.record(), StageListener.SILENT);
        // The motion places only the pictures.
        Course course = new Course(List.of(), List.of(new Course.Step(done.change(), Affine.IDENTITY, done.images())));

        CompareFiles files = new CompareFiles(folder, List.of(then, now), course);
        files.writeReport(List.of(files.writeResult(1, second, null, null, List.of())), List.of());
        OutputReading.readAll(List.of(folder));

        OutputReading reading = OutputReading.of(folder);
        assertThat(reading.disagreements()).isEmpty();
        assertThat(reading.schemaErrors()).isEmpty();
        assertThat(reading.result())
                .containsEntry("infratentorial new", 1)
                .containsEntry("enlarged", 1)
                .containsEntry("resolved", 1)
                .containsEntry("revised", true);
    }
}
