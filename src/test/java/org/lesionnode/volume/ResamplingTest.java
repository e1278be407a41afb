package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ResamplingTest {
    private static final Vec3 SLOPE = new Vec3(2, -3, 5);
    private static final Grid OBLIQUE = new Grid(
            41,
            37,
            13,
            Affine.scaling(-0.5, 0.6, 2)
                    .then(Affine.rotation(new Vec3(0.2, 0.1, -0.3)))
                    .withOrigin(new Vec3(9, -4, 2)));

    private final Volume ramp = Volume.of(OBLIQUE, at -> SLOPE.dot(OBLIQUE.position(at)));

    @Test
    void aRampKeepsItsValueAtEachPlaceInTheWorld() {
        Grid target = Grid.upright(5, 5, 5, 1.3, OBLIQUE.centre().minus(new Vec3(3, 3, 3)));
        assertIsTheRamp(Resampling.linear(ramp, target));
        assertIsTheRamp(Resampling.smooth(ramp, target));
    }

    @Test
    void shrinkingDoesNotShiftTheImage() {
        Volume small = Resampling.shrink(ramp, 2);
        assertThat(new int[] {small.grid().nx(), small.grid().ny(), small.grid().nz()})
                .containsExactly(10, 12, 13);
        assertIsTheRamp(small);
    }

    @Test
    void theLastSliceReachesHalfItsThicknessOutwardsAndNoFarther() {
        Volume slab = Volume.of(new Grid(1, 1, 2, Affine.scaling(1, 1, 6)), at -> 7);
        Grid line = Grid.upright(1, 1, 14, 1, new Vec3(0, 0, -3.5));
        assertThat(Resampling.linear(slab, line).values()).containsExactly(0, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 0);
        assertThat(Resampling.coverage(slab.grid(), line).count()).isEqualTo(12);
    }

    @Test
    void aGaussianHasItsWidthInMillimetresAlongEveryAxis() {
        Grid grid = new Grid(61, 31, 21, Affine.scaling(0.5, 1, 1.5));
        Volume spread = Filters.gaussian(Volume.of(grid, at -> at == grid.index(30, 15, 10) ? 1 : 0), 3);
        for (int axis = 0; axis < 3; axis++) {
            double variance = 0;
            for (int at = 0; at < grid.voxelCount(); at++) {
                variance += spread.get(at)
                        * Math.pow(grid.position(at).minus(grid.centre()).get(axis), 2);
            }
            assertThat(Math.sqrt(variance)).isCloseTo(3, within(0.15));
        }
    }

    @Test
    void percentilesInterpolateBetweenRanks() {
        Volume values = new Volume(Grid.upright(6, 1, 1, 1, Vec3.ZERO), new float[] {40, 10, 999, 30, 20, 50});
        Intensities intensities = Intensities.of(values, at -> at != 2);
        assertThat(intensities.median()).isEqualTo(30);
        assertThat(intensities.percentile(12.5)).isEqualTo(15);
        assertThat(intensities.percentile(100)).isEqualTo(50);
    }

    private static void assertIsTheRamp(Volume volume) {
        for (int at = 0; at < volume.grid().voxelCount(); at++) {
            assertThat((double) volume.get(at))
                    .isCloseTo(SLOPE.dot(volume.grid().position(at)), within(1e-3));
        }
    }
}
