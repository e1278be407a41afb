package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;

/** Visits one after the other, as the node meets them, with a pack that marks what is bright. */
class FollowUpTest {
    @TempDir
    static Path pack;

    private static FollowUp followUp;
    private static VisitRecord first;
    private static VisitRecord second;
    private static Compared.Done forwards;

    @BeforeAll
    static void compareTwoVisits() throws IOException {
        TinyPack.findingBrightSpots(pack);
        followUp = open(2);
        first = examine("first", SimulatedVisits.visit(1, RIGHT_PARIETAL));
        second = examine("second", SimulatedVisits.visit(2, LEFT_FRONTAL, RIGHT_FRONTAL));
        forwards = done(followUp, first, second);
    }

    @AfterAll
    static void close() {
        followUp.close();
    }

    private static FollowUp open(int threads) {
        return FollowUp.open(
                new AnalysisSettings(
                        Path.of("atlas"), Path.of("models/brain"), pack, threads, Device.CPU, null, 0, null),
                FollowUp.DEFAULT_ALPHA);
    }

    private static VisitRecord examine(String key, Visit visit) {
        return followUp.examine(visit, StageListener.SILENT).record().labelled(new VisitLabel(key, null));
    }

    private static Compared.Done done(FollowUp by, VisitRecord prior, VisitRecord current) {
        Compared compared = by.compare(VisitRecord.fromBytes(prior.toBytes()), current, StageListener.SILENT);
        assertThat(compared).isInstanceOf(Compared.Done.class);
        return (Compared.Done) compared;
    }

    private static void assertAt(List<TrackedLesion> lesions, int visit, Vec3... places) {
        assertThat(lesions).hasSameSizeAs(places);
        for (Vec3 place : places) {
            Vec3 expected = SimulatedVisits.pose(visit).apply(place);
            assertThat(lesions)
                    .anyMatch(lesion -> lesion.pieces().get(0).centre().distanceTo(expected) < 2);
        }
    }

    private static List<Object> ids(List<TrackedLesion> lesions) {
        return lesions.stream().<Object>map(TrackedLesion::id).toList();
    }

    @Test
    void whatWasPaintedInIsNewWhatWasLeftOutIsResolvedAndAllElseIsStable() {
        Change change = forwards.change();

        assertAt(change.with(ChangeStatus.NEW), 2, LEFT_FRONTAL, RIGHT_FRONTAL);
        assertAt(change.with(ChangeStatus.RESOLVED), 2, RIGHT_PARIETAL);
        assertThat(change.with(ChangeStatus.STABLE))
                .hasSize(change.lesions().size() - 3)
                .hasSizeGreaterThan(5);
        assertThat(change.appearedMm3()).isCloseTo(2 * 268, withinPercentage(35));
        assertThat(second.lesions()).allMatch(own -> change.of(own).isPresent());
        assertThat(change.warnings()).isEmpty();
    }

    @Test
    void swappedVisitsGiveSwappedLabels() {
        Change backwards = done(followUp, second, first).change();

        assertAt(backwards.with(ChangeStatus.RESOLVED), 1, LEFT_FRONTAL, RIGHT_FRONTAL);
        assertAt(backwards.with(ChangeStatus.NEW), 1, RIGHT_PARIETAL);
        assertThat(backwards.appearedMm3()).isCloseTo(forwards.change().disappearedMm3(), withinPercentage(5));
        assertThat(backwards.disappearedMm3()).isCloseTo(forwards.change().appearedMm3(), withinPercentage(5));
    }

    @Test
    void theKeptRecordCarriesIdsAndHistoryToAnIdenticalThirdVisit() {
        Change again = done(followUp, forwards.current(), second.labelled(new VisitLabel("third", null)))
                .change();

        assertThat(again.lesions()).allMatch(lesion -> lesion.status() == ChangeStatus.STABLE);
        assertThat(ids(again.lesions()))
                .containsAll(ids(forwards.change().with(ChangeStatus.NEW)))
                .containsAll(ids(forwards.change().with(ChangeStatus.STABLE)))
                .hasSize(forwards.change().countNow());
        assertThat(again.history()).map(totals -> totals.visit().key()).containsExactly("first", "second", "third");
    }

    @Test
    void aLesionKeepsItsNumberAndThatOfAResolvedOneIsNotGivenAgain() {
        Map<TrackingId, Integer> numbers = forwards.change().numbers();
        Change back = done(followUp, forwards.current(), first.labelled(new VisitLabel("third", null)))
                .change();

        assertThat(forwards.change().with(ChangeStatus.STABLE))
                .filteredOn(lesion -> lesion.id().visit().equals("first"))
                .isNotEmpty()
                .allMatch(lesion -> numbers.get(lesion.id()) == lesion.id().number());
        assertThat(back.numbers()).containsAllEntriesOf(numbers);
        assertThat(back.numbers().values()).doesNotHaveDuplicates();
        assertThat(back.with(ChangeStatus.NEW))
                .singleElement()
                .matches(lesion -> back.numbers().get(lesion.id()) > Collections.max(numbers.values()));
    }

    @Test
    void theRegisteredPriorMatchesAndTheSubtractionShowsBothWays() {
        MatchedFlairs images = forwards.images();
        int appeared = voxelAt(images, LEFT_FRONTAL);
        int gone = voxelAt(images, RIGHT_PARIETAL);
        IntPredicate inBoth = at -> images.difference().get(at) != 0;

        assertThat(images.difference().get(appeared)).isGreaterThan(0.3f);
        assertThat(images.difference().get(gone)).isLessThan(-0.3f);
        assertThat(images.prior().get(gone))
                .isGreaterThan(1.3f * images.current().get(gone));
        assertThat(images.prior().get(appeared)).isLessThan(images.current().get(appeared) / 1.3f);
        assertThat(Intensities.of(images.prior(), inBoth).median())
                .isCloseTo(Intensities.of(images.current(), inBoth).median(), withinPercentage(3));
    }

    private static int voxelAt(MatchedFlairs images, Vec3 place) {
        Grid grid = images.current().grid();
        Vec3 at = SimulatedVisits.pose(2).then(grid.toWorld().inverse()).apply(place);
        return grid.index((int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z()));
    }

    @Test
    void aThinRimIsNotHandedOnButALesionThatOnlyAComparisonFoundIs() {
        Mask own = first.ownMap();
        Grid grid = own.grid();
        int[] rim = own.voxels()
                .flatMap(at -> IntStream.of(Neighbours.of(grid, at)))
                .distinct()
                .filter(at -> !own.get(at))
                .toArray();
        int apart = grid.index(2, 2, 2);
        Track track = new Track(new TrackingId("before", 1), IntStream.concat(IntStream.of(rim), IntStream.of(apart)));

        Mask start = first.with(new VisitRecord.Followed(List.of(track), List.of(), Map.of(), List.of()))
                .startingMap();

        assertThat(start.and(own.not()).voxels()).containsExactly(apart);
        assertThat(start.and(own).count()).isEqualTo(own.count());
    }

    @Test
    void aRecordKeepsItsT2AndMp2rageAndAnotherPackIsAWarning() {
        var images = new VisitRecord.StoredImages(
                first.brain(), first.images().probability(), first.brain().t1(), true, "cortical");
        VisitRecord other = new VisitRecord(
                first.label(), first.fingerprint(), first.grid(), first.lesions(), images, null, LastingDecisions.NONE);

        Visit again = VisitRecord.fromBytes(other.toBytes()).asVisit();

        assertThat(again.mp2rage()).isTrue();
        assertThat(again.t2().values()).isEqualTo(first.brain().t1().values());
        assertThat(done(followUp, other, second).change().warnings())
                .singleElement()
                .asString()
                .contains("different model packs (cortical then");
    }

    @Test
    void oneThreadGivesTheSameRecord() {
        try (FollowUp single = open(1)) {
            assertThat(done(single, first, second).current().toBytes())
                    .isEqualTo(forwards.current().toBytes());
        }
    }

    @Test
    void aPriorOfAnotherModelIsAnalysedAgainAndKeepsItsIds() {
        VisitRecord old = new VisitRecord(
                first.label(), "older", first.grid(), first.lesions(), first.images(), null, LastingDecisions.NONE);

        Change change = done(followUp, old, second).change();

        assertThat(change.warnings()).singleElement().asString().contains("analysed again");
        assertAt(change.with(ChangeStatus.NEW), 2, LEFT_FRONTAL, RIGHT_FRONTAL);
        assertThat(ids(change.with(ChangeStatus.RESOLVED)))
                .isEqualTo(ids(forwards.change().with(ChangeStatus.RESOLVED)));
    }

    @Test
    void anotherPersonIsRefused() {
        VisitRecord stranger = examine("stranger", SimulatedVisits.stranger());

        assertThat(followUp.compare(first, stranger, StageListener.SILENT))
                .isInstanceOfSatisfying(
                        Compared.Refused.class,
                        refused -> assertThat(refused.reason()).contains("different people"));
        assertThatThrownBy(() -> followUp.compareAll(List.of(first, stranger), StageListener.SILENT))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining("Visits 1 and 2 were not compared");
    }

    @Test
    void aRecordThatIsCutShortOrDamagedIsRefused() {
        byte[] bytes = first.toBytes();
        assertThatThrownBy(() -> VisitRecord.fromBytes(Arrays.copyOf(bytes, bytes.length - 9)))
                .isInstanceOf(UnusableInputException.class);
        bytes[bytes.length / 2] ^= 1;
        assertThatThrownBy(() -> VisitRecord.fromBytes(bytes)).isInstanceOf(UnusableInputException.class);
    }
}
