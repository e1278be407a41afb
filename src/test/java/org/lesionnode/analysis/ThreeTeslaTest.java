package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** The default pack on real 3D FLAIRs that no network was trained on. */
class ThreeTeslaTest {
    private static final String PATIENT = "check-only/ljubljana-26";
    private static final String VOLUNTEER = "check-only/kirby-healthy";
    private static final Analysis ANALYSIS = Analysis.open(AnalysisSettings.defaults(Path.of("")));

    @AfterAll
    static void close() {
        ANALYSIS.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHealthyVolunteerGetsNoMcDonaldArea(boolean stripped) {

        Visit visit = new Visit(Shipped.image(VOLUNTEER, "flair"), Shipped.image(VOLUNTEER, "t1"), stripped);

        assertThat(ANALYSIS.analyse(visit, StageListener.SILENT).mcDonaldAreas())
                .isEmpty();
    }

    @Test
    void aPatientsLesionsAreFoundWithAndWithoutABiasField() {
        Volume flair = Shipped.image(PATIENT, "flair");
        Volume t1 = Shipped.image(PATIENT, "t1");
        Findings findings = ANALYSIS.analyse(new Visit(flair, t1, true), StageListener.SILENT);
        assertThat(Shipped.dice(
                        findings.mask(), Shipped.image(PATIENT, "lesions").above(0)))
                .isGreaterThan(0.72);
        assertThat(findings.provenance().missedLesions()).startsWith("On thin slices");
        assertThat(findings.mcDonaldAreas()).contains(Location.PERIVENTRICULAR);
        assertThat(findings.lesions()).allMatch(lesion -> lesion.confidence() != null);
        Mask asserted = findings.mask();
        assertThat(findings.possibleLesions())
                .hasSizeBetween(1, 5)
                .allMatch(possible -> possible.blob().voxels().noneMatch(asserted::get));

        Vec3 coil = flair.grid().centre().plus(new Vec3(30, -115, 10));
        Visit shaded = new Visit(Shipped.nearACoil(flair, coil), Shipped.nearACoil(t1, coil), true);
        assertThat(Shipped.dice(ANALYSIS.segment(shaded, StageListener.SILENT).mask(), asserted))
                .isGreaterThan(0.95);
    }

    /** The node extracts the brain again, and the networks then see other voxels. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHealthyHeadIsLeftAlmostUnmarked(boolean stripped) {
        Visit visit = new Visit(Shipped.image(VOLUNTEER, "flair"), Shipped.image(VOLUNTEER, "t1"), stripped);
        assertThat(ANALYSIS.segment(visit, StageListener.SILENT).mask().volumeMm3())
                .isLessThan(300);
    }
}
