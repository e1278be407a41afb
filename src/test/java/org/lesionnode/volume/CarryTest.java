package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CarryTest {
    private static final Grid FINE = Grid.upright(24, 24, 24, 1, Vec3.ZERO);
    private static final Mask BALL = Mask.of(FINE, at -> FINE.position(at).distanceTo(new Vec3(12, 12, 12)) < 4);

    @Test
    void aShapeThinnerThanTheOtherGridsSlicesKeepsItsVolume() {
        Grid thick = new Grid(24, 24, 4, Affine.scaling(1, 1, 6));
        Mask disc = Mask.of(FINE, at -> BALL.get(at) && FINE.z(at) == 12);

        assertThat(new Carry(FINE, Affine.IDENTITY, thick).of(disc).volumeMm3())
                .isBetween(disc.volumeMm3() - 3, disc.volumeMm3() + 3);
    }

    @Test
    void twoOutlinesOfOneShapeDoNotAddUp() {
        Carry carry = new Carry(FINE, Affine.translation(new Vec3(0.6, 0, 0)), FINE);

        assertThat(BALL.or(carry.of(BALL)).count()).isGreaterThan(BALL.count());
        assertThat(carry.onto(BALL, BALL).count()).isEqualTo(BALL.count());
    }

    @Test
    void aShapeKeepsOffTakenVoxels() {
        Mask left = Mask.of(FINE, at -> FINE.x(at) < 12);

        assertThat(new Carry(FINE, Affine.IDENTITY, FINE).beside(left, BALL).voxels())
                .containsExactlyElementsOf(BALL.and(left.not()).voxels().boxed().toList());
    }
}
