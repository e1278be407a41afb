package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.ReaderDecisions;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.content.Content;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Overlay;
import org.lesionnode.report.review.ReviewFiles;
import org.lesionnode.report.review.ReviewItem;
import org.lesionnode.report.review.ReviewList;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/** What a reader has decided, in comparisons of simulated visits. */
class ReaderDecisionsTest {
    @TempDir
    static Path pack;

    private static FollowUp followUp;
    private static VisitRecord first;
    private static Examined second;
    private static Compared.Done automatic;

    @BeforeAll
    static void compare() throws IOException {
        TinyPack.findingBrightSpots(pack);
        followUp = FollowUp.open(
                new AnalysisSettings(Path.of("atlas"), Path.of("models/brain"), pack, 2, Device.CPU, null, 0, null),
                FollowUp.DEFAULT_ALPHA);
        first = followUp.examine(SimulatedVisits.visit(1, RIGHT_PARIETAL), StageListener.SILENT)
                .record()
                .labelled(new VisitLabel("first", null));
        Examined examined =
                followUp.examine(SimulatedVisits.visit(2, LEFT_FRONTAL, RIGHT_FRONTAL), StageListener.SILENT);
        second = new Examined(examined.findings(), examined.record().labelled(new VisitLabel("second", null)));
        automatic = done(first, second.record());
    }

    @AfterAll
    static void close() {
        followUp.close();
    }

    private static Compared.Done done(VisitRecord prior, VisitRecord current) {
        return (Compared.Done) followUp.compare(VisitRecord.fromBytes(prior.toBytes()), current, StageListener.SILENT);
    }

    private static VoxelSet voxelsOf(ChangeStatus status, int index) {
        return VoxelSet.of(automatic.change().with(status).get(index).voxels());
    }

    private static VoxelSet smallestStable(int fromLast) {
        return voxelsOf(
                ChangeStatus.STABLE,
                automatic.change().with(ChangeStatus.STABLE).size() - fromLast);
    }

    /** As the review page would have the second visit, with these decisions on these spots. */
    private static VisitRecord reviewed(Map<VoxelSet, ReviewList.Decision> wishes, Path folder) throws IOException {
        Content content = new Content(
                second.findings(),
                List.of(),
                List.of(),
                List.of(),
                Prior.compared(automatic.change(), "prior", List.of()).showing(automatic.images()));
        Overlay overlay = new Overlay(
                content,
                second.record().brainFlair(),
                IntStream.range(0, second.findings().grid().nz()).boxed().toList());
        new ReviewFiles(content.outlined(), overlay).write("flair", VoxelSet.EMPTY, folder);
        ReviewList list =
                new ObjectMapper().readValue(folder.resolve(ReviewList.FILE).toFile(), ReviewList.class);
        assertThat(list.items().subList(0, 3))
                .extracting(ReviewItem::status)
                .containsExactly(ChangeStatus.NEW, ChangeStatus.NEW, ChangeStatus.RESOLVED);
        Map<Integer, ReviewList.Decision> decisions = new HashMap<>();
        wishes.forEach((spot, decision) -> list.items().stream()
                .filter(item -> item.voxels().voxels().anyMatch(spot::contains))
                .forEach(item -> decisions.put(list.items().indexOf(item) + 1, decision)));
        Correction correction = list.corrected("1", "Eva", decisions, Map.of(), null);
        VisitRecord record = second.record();
        List<Lesion> lesions = correction
                .applyTo(
                        second.findings(),
                        new Locator(record.brain().anatomy(), record.brain().flairToMni())::locate)
                .lesions();
        return new VisitRecord(
                record.label(),
                record.fingerprint(),
                record.grid(),
                lesions,
                record.images(),
                null,
                correction.decisionsOn(second.findings()));
    }

    private static List<ChangeStatus> statusAt(Change change, VoxelSet spot) {
        return change.lesions().stream()
                .filter(lesion -> lesion.voxels().anyMatch(spot::contains))
                .map(TrackedLesion::status)
                .toList();
    }

    @Test
    void whatIsRejectedIsGoneAtBothVisitsThoughTheSubtractionOrThePriorShowsIt(@TempDir Path folder)
            throws IOException {
        List<VoxelSet> spots =
                List.of(voxelsOf(ChangeStatus.NEW, 0), voxelsOf(ChangeStatus.RESOLVED, 0), smallestStable(1));

        Change change = done(
                        first,
                        reviewed(
                                spots.stream()
                                        .collect(Collectors.toMap(spot -> spot, spot -> ReviewList.Decision.REJECT)),
                                folder))
                .change();

        assertThat(spots).allSatisfy(spot -> assertThat(statusAt(change, spot)).isEmpty());
        assertThat(change.lesions()).hasSize(automatic.change().lesions().size() - 3);
        assertThat(change.with(ChangeStatus.NEW)).hasSize(1);
        assertThat(change.possible()).noneMatch(spots.get(0)::overlaps);
    }

    @Test
    void theReaderOverrulesAChangeEitherWay(@TempDir Path folder) throws IOException {
        VoxelSet fresh = voxelsOf(ChangeStatus.NEW, 0);
        VoxelSet resolved = voxelsOf(ChangeStatus.RESOLVED, 0);

        Change change = done(
                        first,
                        reviewed(
                                Map.of(
                                        fresh,
                                        ReviewList.Decision.UNCHANGED,
                                        resolved,
                                        ReviewList.Decision.UNCHANGED,
                                        smallestStable(1),
                                        ReviewList.Decision.NEW),
                                folder))
                .change();

        assertThat(statusAt(change, fresh)).containsExactly(ChangeStatus.STABLE);
        assertThat(statusAt(change, resolved)).containsExactly(ChangeStatus.STABLE);
        assertThat(statusAt(change, smallestStable(1))).containsExactly(ChangeStatus.NEW);
        assertThat(statusAt(change, voxelsOf(ChangeStatus.NEW, 1))).containsExactly(ChangeStatus.NEW);
    }

    @Test
    void aRejectedSpotStaysUnmarkedOverVisitsAndModelsUntilItChanges() {
        Grid grid = first.grid();
        Lesion rejected = first.lesions().stream()
                .filter(lesion -> lesion.blob()
                                .centre()
                                .distanceTo(SimulatedVisits.pose(1).apply(RIGHT_PARIETAL))
                        > 9)
                .reduce((larger, smaller) -> smaller)
                .orElseThrow();
        VoxelSet old = VoxelSet.of(rejected.blob().voxels());
        Vec3 laterLesion = SimulatedVisits.pose(1).apply(LEFT_FRONTAL);
        VoxelSet harmless = VoxelSet.of(Mask.of(grid, at -> grid.position(at).distanceTo(laterLesion) < 4)
                .voxels());
        VisitRecord corrected = new VisitRecord(
                first.label(),
                "an older model",
                grid,
                first.without(old.on(grid)).lesions(),
                first.images(),
                null,
                ReaderDecisions.ofVisit(true, old.or(harmless)));

        Compared.Done next = done(corrected, second.record());

        assertThat(next.current().lesions()).hasSize(second.record().lesions().size() - 1);
        assertThat(next.change().lesions()).hasSize(automatic.change().lesions().size() - 1);
        assertThat(next.change().with(ChangeStatus.NEW))
                .as("one of them where a spot was rejected")
                .hasSize(2);
        assertThat(next.current().decisions().signed()).isFalse();
        Compared.Done third = done(next.current(), second.record().labelled(new VisitLabel("third", null)));
        assertThat(third.current().lesions()).hasSameSizeAs(next.current().lesions());
    }

    @Test
    void aVisitThatWasReportedAloneKeepsItsIdsAndNumbersWhenItsPriorComesLate() {
        Change change =
                done(first, second.record().reportedBefore(second.record())).change();

        assertThat(second.record().lesions()).allSatisfy(own -> {
            TrackedLesion tracked = change.of(own).orElseThrow();
            assertThat(tracked.id().visit()).isEqualTo("second");
            assertThat(tracked.lesionNumbers())
                    .contains(tracked.id().number(), change.numbers().get(tracked.id()));
        });
        assertThat(change.with(ChangeStatus.STABLE))
                .filteredOn(lesion -> !lesion.lesionNumbers().isEmpty())
                .isNotEmpty()
                .allMatch(lesion ->
                        lesion.mergedIds().stream().anyMatch(id -> id.visit().equals("first")));
        assertThat(change.numbers().values()).doesNotHaveDuplicates();
    }
}
