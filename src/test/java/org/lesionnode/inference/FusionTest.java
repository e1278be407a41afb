package org.lesionnode.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class FusionTest {
    private static final Grid GRID = Grid.upright(30, 30, 30, 1, new Vec3(0, 0, 0));

    @Test
    void aVoteNeedsAMajorityHoweverSureTheMinorityIs() {
        assertThat(marks(Fusion.MEAN, 1, 0.4, 0.4)).isTrue();
        assertThat(marks(Fusion.VOTE, 1, 0.4, 0.4)).isFalse();
        assertThat(marks(Fusion.VOTE, 0, 0.6, 0.6)).isTrue();
        assertThat(marks(Fusion.VOTE, 1, 1, 0, 0)).isFalse();
    }

    @Test
    void stapleTrustsTwoGoodMapsOverThreePoorOnes() {
        Mask truth = Mask.of(GRID, at -> GRID.x(at) < 6);
        Random random = new Random(1);
        List<Volume> maps = DoubleStream.of(0.005, 0.005, 0.35, 0.35, 0.35)
                .mapToObj(errorRate -> {
                    double[] draws = random.doubles(GRID.voxelCount()).toArray();
                    return Volume.of(GRID, at -> truth.get(at) != (draws[at] < errorRate) ? 1 : 0);
                })
                .toList();
        assertThat(Shipped.dice(Fusion.STAPLE.of(maps, 0.5).above(0.5), truth)).isGreaterThan(0.98);
        assertThat(Shipped.dice(Fusion.VOTE.of(maps, 0.5).above(0.5), truth)).isLessThan(0.92);
    }

    @Test
    void stapleOfEmptyMapsIsEmpty() {
        assertThat(Fusion.STAPLE
                        .of(List.of(Volume.zeros(GRID), Volume.zeros(GRID)), 0.5)
                        .values())
                .containsOnly(0);
    }

    private static boolean marks(Fusion fusion, double... probabilities) {
        List<Volume> maps = DoubleStream.of(probabilities)
                .mapToObj(probability -> Volume.of(GRID, at -> probability))
                .toList();
        return fusion.of(maps, 0.5).get(0) > 0.5;
    }
}
