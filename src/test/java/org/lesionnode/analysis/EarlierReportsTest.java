package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.Candidates;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.SpotExaminer;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.store.Json;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/** What earlier reports and decisions mean for comparisons of simulated visits. */
class EarlierReportsTest {
    @TempDir
    static Path pack;

    private static FollowUp followUp;
    private static VisitRecord first;
    private static Examined second;
    private static Compared.Done automatic;
    private static List<Lesion> storedOutlines;

    @BeforeAll
    static void compare() throws IOException {
        TinyPack.findingBrightSpots(pack);
        followUp = FollowUp.open(
                new AnalysisSettings(Path.of("atlas"), Path.of("models/brain"), pack, 2, Device.CPU, null, 0, null),
                FollowUp.DEFAULT_ALPHA);
        first = followUp.examine(SimulatedVisits.visit(1, RIGHT_PARIETAL), StageListener.SILENT)
                .record()
                .labelled(new VisitLabel("first", null));
        Visit images = SimulatedVisits.visit(2, LEFT_FRONTAL, RIGHT_FRONTAL);
        List<Blob> outlines = correctionsOf020()
                .flatMap(line ->
                        Json.parse(line, StoredCase.class)
                                .correction
                                .outlinesOn(images.flair().grid())
                                .stream())
                .toList();
        var withOutlines = followUp.examine(images, outlines, StageListener.SILENT);
        storedOutlines = withOutlines.outlines();
        Examined examined = withOutlines.examined();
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
                new LastingDecisions(true, old.or(harmless), Map.of(), Set.of(), Set.of()));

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

    /** See src/test/released/Corrections020.java. */
    static Stream<String> correctionsOf020() throws IOException {
        return Files.readAllLines(Path.of("src/test/released/f234bd8-corrections.jsonl")).stream();
    }

    private record StoredLesion(VoxelSet voxels, Location location, ChangeStatus status) {}

    private record StoredCase(Correction correction, List<StoredLesion> seg, List<StoredLesion> comparison) {}

    private static Lesion located(Blob blob) {
        return storedOutlines.stream()
                .filter(each -> Arrays.equals(
                        each.blob().voxels().toArray(), blob.voxels().toArray()))
                .findFirst()
                .orElseGet(() -> second.record().locator().orElseThrow().apply(blob));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("correctionsOf020")
    void aCorrectionOfRelease020GivesTheLesionsThatItGaveThen(String line) {
        StoredCase stored = Json.parse(line, StoredCase.class);
        Findings findings = second.findings();
        var examiner = new SpotExaminer(findings.grid(), EarlierReportsTest::located, true, automatic.images());
        List<LesionCandidate> found = Candidates.withSpots(
                Candidates.of(findings, automatic.change(), ""),
                findings,
                automatic.change(),
                VoxelSet.EMPTY,
                examiner);

        List<DecidedLesion> lesions = new DecidedLesions(stored.correction.laidOver(
                        found, findings, automatic.change().numbers(), "prior", examiner))
                .lesions();

        assertThat(stored.seg)
                .allSatisfy(then -> assertThat(lesions)
                        .filteredOn(
                                now -> then.voxels.without(now.extent().now()).isEmpty())
                        .extracting(now -> now.site().location())
                        .containsExactly(then.location));
        assertThat(stored.comparison)
                .allSatisfy(then -> assertThat(lesions)
                        .filteredOn(now -> !then.voxels.and(now.extent().body()).isEmpty())
                        .extracting(DecidedLesion::status)
                        .containsExactly(then.status));
        assertThat(lesions).hasSameSizeAs(stored.comparison);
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
