package org.lesionnode.lesion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class DetectionTest {
    private final Volume probability = new Volume(
            Grid.upright(11, 1, 1, 1, Vec3.ZERO), new float[] {.6f, .95f, .6f, .4f, .7f, .8f, .7f, .6f, 0, .99f, 0});

    @Test
    void aLesionKeepsItsWholeOutlineOnlyIfItHasASurePeak() {
        assertThat(new Detection(0.5, 0.9, 0).lesionsIn(probability))
                .extracting(Blob::voxelCount)
                .containsExactly(3, 1);
        assertThat(new Detection(0.5, 0, 0).lesionsIn(probability))
                .extracting(Blob::voxelCount)
                .containsExactly(4, 3, 1);
    }

    @Test
    void aLesionOfExactlyTheSmallestVolumeIsKept() {
        assertThat(new Detection(0.5, 0, 3).lesionsIn(probability))
                .extracting(Blob::voxelCount)
                .containsExactly(4, 3);
    }
}
