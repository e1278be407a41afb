package org.lesionnode.lesion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/** Each visit is a row of voxels: # is lesion as before, + has appeared, and - has disappeared. */
class TrackerTest {
    private static final Grid ROW = Grid.upright(12, 1, 1, 1, Vec3.ZERO);

    private List<Track> tracks = List.of();
    private int visit = 1;

    private static Mask where(String row, String signs) {
        return Mask.of(ROW, at -> signs.indexOf(row.charAt(at)) >= 0);
    }

    private static List<Lesion> lesionsOf(String row) {
        List<Blob> blobs = Blob.allIn(where(row, "#+"));
        return IntStream.range(0, blobs.size())
                .mapToObj(at -> new Lesion(at + 1, blobs.get(at), Location.SUBCORTICAL, Side.LEFT))
                .toList();
    }

    private void first(String row) {
        tracks = Track.first(new VisitLabel("1", null), lesionsOf(row));
    }

    private List<String> next(String row) {
        Tracker.Tracked tracked = Tracker.track(
                tracks,
                new Carry(ROW, Affine.IDENTITY, ROW),
                new Tracker.Labels(where(row, "#+"), where(row, "+"), where(row, "-")),
                String.valueOf(++visit),
                lesionsOf(row),
                blob -> new Lesion(1, blob, Location.SUBCORTICAL, Side.LEFT));
        tracks = tracked.tracks();
        return tracked.lesions().stream()
                .map(lesion -> lesion.id() + " " + lesion.status()
                        + (lesion.mergedIds().isEmpty() ? "" : " with " + lesion.mergedIds()))
                .toList();
    }

    @Test
    void eachLesionHasItsStatusAndKeepsItsId() {
        first("### ## #    ");

        assertThat(next("##- ## - +  ")).containsExactly("2/3 NEW", "1/2 STABLE", "1/1 SHRUNK", "1/3 RESOLVED");
        assertThat(next("##  ##   #++")).containsExactly("2/3 ENLARGED", "1/1 STABLE", "1/2 STABLE");
    }

    @Test
    void aLocationIsUncertainIfTheVisitsOwnIsOrOnlyTheAtlasGaveIt() {
        String row = "+++ ++ +    ";
        List<Lesion> found = lesionsOf(row);
        Lesion doubtful = new Lesion(2, found.get(1).blob(), Location.SUBCORTICAL, Side.LEFT, null, true, null);
        Tracker.Tracked tracked = Tracker.track(
                List.of(),
                new Carry(ROW, Affine.IDENTITY, ROW),
                new Tracker.Labels(where(row, "+"), where(row, "+"), where(row, "-")),
                "2",
                List.of(found.get(0), doubtful),
                blob -> found.get(2));

        assertThat(tracked.lesions())
                .extracting(TrackedLesion::locationUncertain)
                .containsExactly(false, true, true);
    }

    @Test
    void lesionsThatMergeHaveTheirIdsBackWhenTheyPart() {
        first("####  ##    ");

        assertThat(next("####++##    ")).containsExactly("1/1 ENLARGED with [1/2]");
        assertThat(next("########    ")).containsExactly("1/1 STABLE with [1/2]");
        assertThat(next("####--##    ")).containsExactly("1/1 SHRUNK with [1/2]");
        assertThat(next("####  ##    ")).containsExactly("1/1 STABLE", "1/2 STABLE");
    }

    @Test
    void thePiecesOfALesionThatSplitsStayOneLesionAndNoneIsNew() {
        first("########    ");

        assertThat(next("###--###    ")).containsExactly("1/1 SHRUNK");
        assertThat(next("###  ###+   ")).containsExactly("1/1 ENLARGED");
    }

    @Test
    void aLesionThatTheFirstVisitMissedIsStableUnderAnIdOfItsOwn() {
        first("###         ");

        assertThat(next("###    ##   ")).containsExactly("1/1 STABLE", "2/2 STABLE");
    }

    @Test
    void aLesionThatComesBackIsNewAgain() {
        first("###         ");
        next("---         ");

        assertThat(next("+++         ")).containsExactly("3/1 NEW");
    }
}
