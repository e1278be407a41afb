package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;

class SideThroughTheAnalysisTest {
    /** Tilted sagittal slices, numbered against their normal, with non-square pixels and an odd width. */
    private static final Grid AWKWARD = new Grid(
                    217,
                    141,
                    85,
                    new Affine(new Vec3(0, -1, 0), new Vec3(0, 0, -1.3), new Vec3(-2, 0, 0), new Vec3(84, 108, 91)))
            .movedBy(Affine.rotation(new Vec3(0.1, 0.15, -0.2)));

    @Test
    void theLargestLesionIsPaintedOnTheLeftAndComesBackOnTheLeft(@TempDir Path folder) throws IOException {
        AnalysisSettings settings = AnalysisSettings.defaults(Path.of(""));
        SimulatedPatient patient = SimulatedPatient.from(Atlas.load(settings.atlas()));
        Vec3 painted = Blob.allIn(patient.lesions()).get(0).centre();
        assertThat(painted.x()).isLessThan(-10);
        SimulatedStudy.write(Resampling.linear(patient.flair(), AWKWARD), patient.t1(), folder.resolve("source"));

        ChosenSeries chosen = Study.read(folder.resolve("source")).choose();
        Findings findings;
        try (Analysis analysis = Analysis.open(settings)) {
            findings = analysis.analyse(chosen.visit(), StageListener.SILENT);
        }
        Results.write(chosen, findings, folder);

        PeerReading reading = PeerReading.of(List.of(folder)).get(0);
        reading.assertSegmentationHolds(findings.locationLabels());
        reading.assertReportMeasures(findings.locationLabels());
        assertThat(reading.marker(1).distanceTo(painted)).isLessThan(5);
        assertThat(reading.side(1)).isEqualTo("Left");
    }
}
