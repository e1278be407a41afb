package org.lesionnode.cli.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_RIGHT;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.OutputReading;
import org.lesionnode.analysis.Phantom;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.ThresholdPipeline;
import org.lesionnode.analysis.Visit;
import org.lesionnode.cli.io.ResultFiles;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.content.Prior;

class SegmentFilesTest {
    @Test
    void theLabelsTheTablesAndTheFindingsSayWhatTheResultSays(@TempDir Path folder) throws IOException {
        Visit scan = Phantom.scan(
                1,
                List.of(
                        JUXTACORTICAL_LEFT.bright(),
                        PERIVENTRICULAR_RIGHT.bright().large(),
                        INFRATENTORIAL.bright()));
        Findings findings =
                new ThresholdPipeline().examine(scan, StageListener.SILENT).findings();

        new SegmentFiles(folder).writeLocated(findings, ResultFiles.resultOf(scan, null, findings, Prior.NONE));
        OutputReading.readAll(List.of(folder));

        OutputReading reading = OutputReading.of(folder);
        assertThat(reading.disagreements()).isEmpty();
        assertThat(reading.schemaErrors()).isEmpty();
        assertThat(reading.result()).containsEntry("lesions", 3);
    }
}
