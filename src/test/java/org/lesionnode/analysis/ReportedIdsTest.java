package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.Tracker;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

class ReportedIdsTest {
    private static final Grid GRID = Grid.upright(4, 4, 4, 2, Vec3.ZERO);
    private static final TrackingId OF_PRIOR = new TrackingId("prior", 1);
    private static final TrackingId REPORTED = new TrackingId("this", 2);

    private static TrackingId idOf(double disappearedMm3, double keptMm3) {
        List<Blob> pieces = Blob.allIn(Mask.ofVoxels(GRID, IntStream.of(0, 1)));
        var lesion = new TrackedLesion(
                OF_PRIOR,
                List.of(),
                List.of(),
                pieces,
                Location.SUBCORTICAL,
                Side.LEFT,
                disappearedMm3,
                keptMm3,
                0,
                false);
        return ReportedIds.keptIn(
                        new Tracker.Tracked(List.of(lesion), List.of()),
                        List.of(new Track(REPORTED, IntStream.of(0, 1))))
                .lesions()
                .get(0)
                .id();
    }

    @Test
    void aLesionKeepsTheIdUnderWhichItWasReported() {
        assertThat(idOf(0, 16)).isEqualTo(REPORTED);
    }

    @Test
    void oneThatIsNowResolvedHasThePriorsIdAsItWillInEveryFurtherAnalysis() {
        assertThat(idOf(16, 0)).isEqualTo(OF_PRIOR);
    }
}
