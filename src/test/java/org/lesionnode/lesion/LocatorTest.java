package org.lesionnode.lesion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.inference.TissueMaps;
import org.lesionnode.registration.Deformation;
import org.lesionnode.report.FindingsJson;
import org.lesionnode.report.content.Sentences;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** A ventricle at x up to 4, and cortex at z from 21 on. */
class LocatorTest {
    private static final Grid MNI = Grid.upright(30, 30, 30, 1, Vec3.ZERO);
    private static final Grid THICK = new Grid(30, 30, 5, Affine.scaling(1, 1, 6));

    @ParameterizedTest
    @CsvSource({
        "5, 10, 1, PERIVENTRICULAR, false",
        "5, 20, 1, PERIVENTRICULAR, false",
        "12, 20, 1, JUXTACORTICAL, false",
        "12, 19, 1, SUBCORTICAL, false",
        "12, 20, 0.6, JUXTACORTICAL, true",
        "12, 20, 0.4, SUBCORTICAL, true",
        "5, 20, 0.6, PERIVENTRICULAR, false"
    })
    void theFirstRegionTouchedDecidesAndADoubtfulOneMakesItUncertain(
            int x, int z, double cortex, Location location, boolean uncertain) {
        Lesion lesion = findings(MNI, cortex, at -> at.x() >= x && at.x() < x + 4 && at.y() == 9 && at.z() == z)
                .lesions()
                .get(0);
        assertThat(lesion.location()).isEqualTo(location);
        assertThat(lesion.locationUncertain()).isEqualTo(uncertain);
    }

    @Test
    void aThickSliceThatReachesTheCortexLeavesTheLocationUncertain() {
        Predicate<Vec3> line = at -> at.x() >= 12 && at.x() < 16 && at.y() == 9;
        assertThat(findings(THICK, 1, line.and(at -> at.z() == 18 || at.z() == 6))
                        .lesions())
                .allMatch(lesion -> lesion.location() == Location.SUBCORTICAL)
                .extracting(Lesion::locationUncertain)
                .containsExactly(false, true);
    }

    @Test
    void anAreaIsUncertainOnlyWhenAllOfItsLesionsAre() {
        Predicate<Vec3> lesions = at -> at.y() == 9 && at.z() == 20 && at.x() >= 5 && at.x() < 18 && at.x() != 11;
        Findings doubtful = findings(MNI, 0.6, lesions);
        assertThat(doubtful.mcDonaldAreas()).containsExactly(Location.PERIVENTRICULAR, Location.JUXTACORTICAL);
        assertThat(doubtful.uncertainMcDonaldAreas()).containsExactly(Location.JUXTACORTICAL);
        assertThat(Sentences.mcDonald(doubtful)).contains(": periventricular, juxtacortical (uncertain).");
        assertThat(FindingsJson.of(doubtful))
                .contains("\"uncertainMcDonaldAreas\" : [ \"juxtacortical\" ]", "\"locationUncertain\" : true");
        assertThat(findings(MNI, 1, lesions).uncertainMcDonaldAreas()).isEmpty();
    }

    private static Findings findings(Grid grid, double cortex, Predicate<Vec3> isLesion) {
        TissueMaps tissues = new TissueMaps(
                Volume.of(MNI, at -> MNI.x(at) <= 4 ? 1 : 0),
                Volume.of(MNI, at -> MNI.z(at) >= 21 ? cortex : 0),
                Volume.zeros(MNI));
        Anatomy anatomy = new Anatomy(Volume.zeros(MNI), Deformation.affine(MNI, Affine.IDENTITY), tissues);
        List<Blob> blobs = Blob.allIn(Mask.of(grid, at -> isLesion.test(grid.position(at))));
        return new Findings(
                grid,
                new Locator(anatomy, Affine.IDENTITY).locate(blobs),
                new Provenance("any", "1", "", List.of()),
                List.of());
    }
}
