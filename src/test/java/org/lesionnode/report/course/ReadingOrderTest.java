package org.lesionnode.report.course;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

class ReadingOrderTest {
    private static Grid sagittal(double sliceMm) {
        return new Grid(
                5, 6, 7, new Affine(new Vec3(0, 1, 0), new Vec3(0, 0, 1), new Vec3(sliceMm, 0, 0), new Vec3(3, 4, 5)));
    }

    @Test
    void thinSagittalSlicesAreShownAxiallyWithThePatientsRightOnTheLeft() {
        Grid shown = ReadingOrder.of(sagittal(1));

        assertThat(shown.toWorld().xAxis().x()).isEqualTo(-1);
        assertThat(shown.toWorld().yAxis().y()).isEqualTo(-1);
        assertThat(shown.corners())
                .containsExactlyInAnyOrderElementsOf(sagittal(1).corners());
    }

    @Test
    void thickSlicesStayAsTheyWereCutWithTheHeadUp() {
        Grid shown = ReadingOrder.of(sagittal(4));

        assertThat(shown.toWorld().zAxis().x()).isEqualTo(4);
        assertThat(shown.toWorld().yAxis().z()).isEqualTo(-1);
    }
}
