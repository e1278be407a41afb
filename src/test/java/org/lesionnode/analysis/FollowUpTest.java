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
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.VisitLabel;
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
    void oneThreadGivesTheSameRecord() {
        try (FollowUp single = open(1)) {
            assertThat(done(single, first, second).current().toBytes())
                    .isEqualTo(forwards.current().toBytes());
        }
    }

    @Test
    void aPriorOfAnotherModelIsAnalysedAgainAndKeepsItsIds() {
        VisitRecord old = new VisitRecord(first.label(), "older", first.grid(), first.lesions(), first.images(), null);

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
                        refused -> assertThat(refused.reason()).contains("one person"));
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
