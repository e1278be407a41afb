package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** The simulated patient at 2 mm, spoilt in one way at a time. */
class ImageQualityTest {
    private static final Volume FLAIR = Resampling.shrink(Shipped.PATIENT.flair(), 2);

    private static Analysis analysis;

    @BeforeAll
    static void open() {
        analysis = Analysis.open(AnalysisSettings.defaults(Path.of("")));
    }

    @AfterAll
    static void close() {
        analysis.close();
    }

    private static Segmentation checked(Volume flair, Volume t1) {
        return analysis.adopt(new Visit(flair, t1, false), Mask.of(flair.grid(), at -> false), StageListener.SILENT);
    }

    private static QualityCheck check(Segmentation found, String name) {
        return found.checks().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Volume noisy(Volume image, double share) {
        Random random = new Random(1);
        double deviation = share * Intensities.of(FLAIR, at -> true).percentile(90);
        Volume result = Volume.zeros(image.grid());
        for (int at = 0; at < result.values().length; at++) {
            result.values()[at] = (float)
                    Math.hypot(image.get(at) + deviation * random.nextGaussian(), deviation * random.nextGaussian());
        }
        return result;
    }

    @Test
    void ghostsAreAWarningAndNoiseAloneIsNone() {
        Grid grid = FLAIR.grid();
        Volume ghosted = Volume.of(grid, at -> {
            int x = (grid.x(at) + grid.nx() / 2) % grid.nx();
            return FLAIR.get(at) + 0.2 * FLAIR.get(x, grid.y(at), grid.z(at));
        });

        Segmentation moved = checked(noisy(ghosted, 0.02), null);
        Segmentation still = checked(noisy(FLAIR, 0.05), null);

        assertThat(moved.warnings()).anyMatch(warning -> warning.startsWith("The FLAIR is degraded by motion"));
        assertThat(still.warnings()).isEmpty();
        assertThat(check(moved, "Motion").measurement().value())
                .isGreaterThan(2 * check(still, "Motion").measurement().value());
    }

    @Test
    void aDefacingThatCutsIntoTheBrainIsAWarning() {
        Affine toTemplate = SimulatedPatient.POSE.inverse();
        Volume cut = Volume.of(
                FLAIR.grid(), at -> toTemplate.apply(FLAIR.grid().position(at)).y() > 48 ? 0 : FLAIR.get(at));

        QualityCheck coverage = check(checked(cut, null), "Brain coverage");

        assertThat(coverage.passed()).isFalse();
        assertThat(coverage.verdict()).contains("cut off at the frontal poles");
        assertThat(coverage.measurement().value()).isBetween(90.0, 99.5);
    }

    @Test
    void aChildsHeadIsFoundInBothImages() {
        Affine smaller = Affine.scaling(0.88, 0.88, 0.88);
        String patient = "follow-up/patient01/visit2";

        Segmentation found = checked(
                Shipped.image(patient, "flair").movedBy(smaller),
                Shipped.image(patient, "t1").movedBy(smaller));

        assertThat(found.warnings()).isEmpty();
        assertThat(found.head().t1()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({"1.2, 1.2, 1, 1", "1.2, 1, 1, 1.2", "0.5, 5, 0.9, 5", "0.4, 1, 2, 2"})
    void theSlicesAreNotTakenForThePixels(double x, double y, double z, double slices) {
        assertThat(new Grid(9, 9, 9, Affine.scaling(x, y, z)).sliceSpacingMm()).isEqualTo(slices);
    }
}
