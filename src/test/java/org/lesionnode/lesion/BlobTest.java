package org.lesionnode.lesion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

class BlobTest {
    private static final Grid THICK = new Grid(21, 21, 5, Affine.scaling(0.8, 1, 6));

    @Test
    void theLongAxisIsTheFarthestPairOfVoxelsPlusOnePixel() {
        Random random = new Random(3);
        List<Blob> blobs = Blob.allIn(Mask.ofVoxels(THICK, random.ints(330, 0, THICK.voxelCount())));
        assertThat(blobs.get(0).voxelCount()).isGreaterThan(30);
        for (Blob blob : blobs) {
            double farthest = blob.voxels()
                    .boxed()
                    .flatMapToDouble(a ->
                            blob.voxels().mapToDouble(b -> THICK.position(a).distanceTo(THICK.position(b))))
                    .max()
                    .orElseThrow();
            assertThat(blob.longAxisMm()).isCloseTo(farthest + 0.8, within(1e-9));
        }
    }

    @Test
    void theMarkerOfARingLiesOnTheRing() {
        Mask ring = Mask.of(
                THICK, at -> THICK.z(at) == 2 && Math.abs(THICK.position(at).distanceTo(THICK.centre()) - 6) < 1);
        assertThat(ring.get(Blob.allIn(ring).get(0).markerVoxel())).isTrue();
    }

    @Test
    void onlyLesionsOfThreeMillimetresInAMcDonaldAreaCountForIt() {
        Findings findings = new Findings(
                THICK,
                List.of(
                        row(4, Location.INFRATENTORIAL),
                        row(3, Location.PERIVENTRICULAR),
                        row(9, Location.SUBCORTICAL)),
                new Provenance("test", "1", "0", List.of()),
                List.of());
        assertThat(findings.mcDonaldAreas()).containsExactly(Location.INFRATENTORIAL);
        assertThat(findings.volumeMm3()).isCloseTo(16 * 4.8, within(1e-9));
    }

    private static Lesion row(int pixels, Location location) {
        int start = THICK.index(0, 2 * pixels, 0);
        return new Lesion(
                1,
                Blob.allIn(Mask.ofVoxels(THICK, IntStream.range(start, start + pixels)))
                        .get(0),
                location,
                Side.LEFT);
    }
}
