package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class DoubtfulImagesTest {
    private static Analysis analysis;

    @BeforeAll
    static void open() {
        analysis = Analysis.open(AnalysisSettings.defaults(Path.of("")));
    }

    @AfterAll
    static void close() {
        analysis.close();
    }

    @Test
    void anOffsetIsRemovedAndAnOrdinaryImageIsLeftAlone() {
        Volume flair = Resampling.shrink(Shipped.PATIENT.flair(), 2);
        Volume stripped = SimulatedVisits.visit(1).flair();
        double bright = Intensities.of(flair, at -> true).percentile(99);

        assertThat(IntensityOffset.removedFrom(flair)).isSameAs(flair);
        assertThat(IntensityOffset.removedFrom(stripped)).isSameAs(stripped);
        for (double offset : new double[] {-0.7 * bright, 2 * bright}) {
            Volume restored = IntensityOffset.removedFrom(Volume.of(flair.grid(), at -> flair.get(at) + offset));
            assertThat(IntStream.range(0, flair.values().length)
                            .mapToDouble(at -> Math.abs(restored.get(at) - flair.get(at)))
                            .max()
                            .orElseThrow())
                    .isLessThan(0.02 * bright);
        }
    }

    @Test
    void aFlairGivenAsTheT1IsLeftOutWithAWarning() {
        Volume flair = SimulatedVisits.visit(1).flair();

        Segmentation found = analysis.segment(new Visit(flair, flair, true), StageListener.SILENT);

        assertThat(found.provenance().sequences()).containsExactly("FLAIR");
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("contrast of a FLAIR"));
    }

    @Test
    void aHeadFarFromItsHeadersAxesFailsTheAlignmentCheck() {
        Visit visit = SimulatedVisits.visit(1);
        Affine turn = Affine.rotation(new Vec3(Math.toRadians(62), 0, 0));
        Volume flair = visit.flair().movedBy(turn);

        Segmentation found = analysis.adopt(
                new Visit(flair, visit.t1().movedBy(turn), true),
                Mask.of(flair.grid(), at -> false),
                StageListener.SILENT);

        assertThat(found.warnings()).anyMatch(warning -> warning.contains("left and right are in doubt"));
    }

    @Test
    void aMassWarnsAndIsInNoMcDonaldAreaButAFlatLesionOfItsSizeIs() {
        Visit visit = SimulatedVisits.visit(1);
        Grid grid = visit.flair().grid();
        Vec3 centre = SimulatedVisits.pose(1).apply(new Vec3(25, -10, 25));
        Mask ball = Mask.of(grid, at -> grid.position(at).distanceTo(centre) < 17);
        Mask plate = Mask.of(
                grid,
                at -> grid.position(at).distanceTo(centre) < 26
                        && Math.abs(grid.position(at).z() - centre.z()) < 6);

        Findings findings = analysis.locate(analysis.adopt(visit, ball, StageListener.SILENT), StageListener.SILENT)
                .findings();

        assertThat(findings.warnings()).anyMatch(warning -> warning.matches("A mass of 2\\d ml.*"));
        assertThat(findings.mcDonaldAreas()).isEmpty();
        assertThat(findings.lesions().get(0).location().isMcDonaldArea()).isTrue();
        assertThat(plate.volumeMm3()).isGreaterThan(ball.volumeMm3());
        assertThat(Blob.allIn(plate).get(0).isMass()).isFalse();
    }
}
