package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class AlignmentTest {
    private static final SimulatedPatient PATIENT = Shipped.PATIENT;
    private static final Grid GRID = Grid.upright(100, 110, 100, 2, Vec3.ZERO);

    private final Volume ball =
            Volume.of(GRID, at -> GRID.position(at).distanceTo(GRID.centre()) < 75 ? 500 + at % 17 : 0);

    @Test
    void anImageWithoutAHeadIsRefused() {
        Volume noise = Volume.of(GRID, at -> new Random(at * 7919L).nextInt(1000));
        for (Volume image : new Volume[] {ball, noise, Volume.zeros(GRID)}) {
            assertRefused(image, "No head was found in the FLAIR");
        }
    }

    @Test
    void aFewSlicesAreRefused() {
        assertRefused(slices(80, 20), "spans 20 mm");
    }

    @Test
    void aPartlyCoveredBrainCarriesAWarning() {
        assertThat(Shipped.ALIGNMENT.toTemplate(slices(60, 116), PATIENT.t1()).warnings())
                .singleElement()
                .asString()
                .contains("The FLAIR covers only");
    }

    @Test
    void aT1WithoutAHeadIsDroppedWithAWarning() {
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(PATIENT.flair(), ball);
        assertThat(head.t1()).isNull();
        assertThat(head.warnings()).singleElement().asString().contains("The T1 was not used", "No head");
    }

    @Test
    void anotherPersonsT1IsDroppedWithAWarning() {
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(
                Shipped.image("unlabelled/patient04", "flair"), Shipped.image("unlabelled/patient03", "t1"));
        assertThat(head.t1()).isNull();
        assertThat(head.warnings()).singleElement().asString().contains("cannot be registered to each other");
    }

    @Test
    void aHeadPassedAsStrippedIsRefused() {
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(PATIENT.flair(), null);
        assertThatThrownBy(() -> Shipped.EXTRACTION.asGiven(head)).hasMessageContaining("is the skull really off");
    }

    private static Volume slices(int first, int count) {
        Grid grid = PATIENT.flair().grid();
        return Resampling.nearest(PATIENT.flair(), grid.box(0, 0, first, grid.nx(), grid.ny(), count));
    }

    private static void assertRefused(Volume flair, String cause) {
        assertThatThrownBy(() -> Shipped.ALIGNMENT.toTemplate(flair, null))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }
}
