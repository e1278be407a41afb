package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MorphologyTest {
    private static final Grid GRID = Grid.upright(9, 9, 9, 1, Vec3.ZERO);

    @Test
    void voxelsThatMeetAtACornerAreOneComponent() {
        assertThat(Components.of(voxels(GRID.index(1, 1, 1), GRID.index(2, 2, 2), GRID.index(4, 2, 2))))
                .extracting(component -> component.length)
                .containsExactly(2, 1);
    }

    @Test
    void theEndOfARowDoesNotTouchTheStartOfTheNext() {
        assertThat(Components.of(voxels(GRID.index(8, 3, 3), GRID.index(0, 4, 3))))
                .hasSize(2);
    }

    @Test
    void onlyAClosedShellIsFilled() {
        Mask centre = voxels(GRID.index(4, 4, 4));
        Mask shell =
                Morphology.dilate(centre, 2).and(Morphology.dilate(centre, 1).not());
        assertThat(Morphology.fillHoles(shell).count()).isEqualTo(125);
        Mask pierced = shell.and(voxels(GRID.index(4, 4, 6)).not());
        assertThat(Morphology.fillHoles(pierced).count()).isEqualTo(pierced.count());
    }

    @Test
    void aBoundingBoxKeepsItsPlaceInTheWorld() {
        Grid box = Morphology.boundingBox(voxels(GRID.index(2, 3, 4), GRID.index(5, 3, 1)), 2);
        assertThat(box).isEqualTo(Grid.upright(8, 5, 8, 1, new Vec3(0, 1, -1)));
    }

    private static Mask voxels(int... indices) {
        return Mask.ofVoxels(GRID, IntStream.of(indices));
    }
}
