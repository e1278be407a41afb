package org.lesionnode.node.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.TriConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.node.worker.ReviewedPhantom.Issued;
import org.lesionnode.report.review.ReviewChoice;
import org.lesionnode.report.review.ReviewChoice.ReviewField;
import org.lesionnode.result.ChangeSummary;
import org.lesionnode.result.ReaderChanges;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultLesion;
import org.lesionnode.result.Words;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;

/** Every decision on every item of generated follow-ups, as found and after random earlier decisions. {@code -DfollowUps=N} takes more. */
class DecisionPropertiesTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("followUps", 8));
    }

    private static List<ReviewChoice> choicesFor(int item, int items) {
        List<ReviewChoice> all = new ArrayList<>();
        Stream.of("accept", "reject").forEach(value -> all.add(new ReviewChoice(item, ReviewField.DECISION, value)));
        Stream.of(Location.values())
                .forEach(value -> all.add(new ReviewChoice(item, ReviewField.LOCATION, Words.of(value))));
        Stream.of(ChangeStatus.values())
                .forEach(value -> all.add(new ReviewChoice(item, ReviewField.STATUS, Words.of(value))));
        IntStream.rangeClosed(1, items)
                .filter(other -> other != item)
                .forEach(other -> all.add(new ReviewChoice(item, ReviewField.PART_OF, "" + other)));
        return all;
    }

    /** One random choice on each of these items. None merges, so the items stay lesions of their own. */
    private static List<ReviewChoice> randomChoices(IntStream items, SplittableRandom random) {
        return items.mapToObj(item -> choicesFor(item, 0))
                .map(all -> all.get(random.nextInt(all.size())))
                .toList();
    }

    private static void forEveryDecision(long seed, TriConsumer<Issued, ReviewChoice, Issued> check) {
        Issued found = ReviewedPhantom.of(seed).issued(null);
        int items = found.list().items().size();
        SplittableRandom random = new SplittableRandom(seed);
        for (int item = 1; item <= items; item++) {
            int undecided = item;
            Issued reviewed = found.signed(
                    "Earlier",
                    randomChoices(IntStream.rangeClosed(1, items).filter(other -> other != undecided), random));
            for (Issued before : List.of(found, reviewed)) {
                for (ReviewChoice choice : choicesFor(item, items)) {
                    if (choice.field() != ReviewField.PART_OF
                            || before.lesionOf(Integer.parseInt(choice.value())).isPresent()) {
                        check.accept(before, choice, before.signed("Reader", List.of(choice)));
                    }
                }
            }
        }
    }

    @Test
    void theFollowUpsHaveEveryStatusAndOrigin() {
        List<LesionCandidate> all = seeds().mapToObj(ReviewedPhantom::of)
                .flatMap(each -> each.issued(null).list().candidates().stream())
                .toList();

        assertThat(all).extracting(LesionCandidate::status).contains(ChangeStatus.values());
        assertThat(all).extracting(each -> Words.of(each.origin())).contains("lesion", "comparison", "possible_lesion");
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void eachDecisionGivesWhatItSaysTouchesNoOtherLesionAndIsUndoneByItsUndo(long seed) {
        forEveryDecision(seed, (before, choice, after) -> {
            assertGivesWhatItSays(before, choice, after);
            assertTouchesNoOther(before, choice, after);
            Issued undone = after.signed(choice.item(), choice.field(), ReviewChoice.CLEAR);
            assertThat(findingsOf(undone)).as("undone: %s", choice).isEqualTo(findingsOf(before));
            assertThat(undone.kept().get().decisions().rejected())
                    .isEqualTo(before.kept().get().decisions().rejected());
        });
    }

    private static void assertGivesWhatItSays(Issued before, ReviewChoice choice, Issued after) {
        LesionCandidate candidate = before.list().candidates().get(choice.item() - 1);
        if (choice.value().equals("reject")) {
            assertThat(after.lesionOf(choice.item())).as("%s", choice).isEmpty();
            assertThat(after.voxels())
                    .isEqualTo(before.voxels().without(candidate.extent().now()));
            return;
        }
        ResultLesion lesion = after.lesionOf(choice.item()).orElseThrow();
        if (choice.field() == ReviewField.PART_OF) {
            ResultLesion whole =
                    before.lesionOf(Integer.parseInt(choice.value())).orElseThrow();
            assertThat(List.of(lesion.number(), lesion.location()))
                    .as("%s", choice)
                    .containsExactly(whole.number(), whole.location());
            assertThat(lesion.course().mergedIds())
                    .contains(after.list().candidates().get(choice.item() - 1).id());
            return;
        }
        ChangeStatus status = choice.field() == ReviewField.STATUS
                ? ChangeStatus.valueOf(choice.value().toUpperCase(Locale.ROOT))
                : candidate.status();
        assertThat(lesion.status()).as("%s", choice).isEqualTo(status);
        assertThat(Words.of(lesion.location()))
                .as("%s", choice)
                .isEqualTo(
                        choice.field() == ReviewField.LOCATION
                                ? choice.value()
                                : Words.of(candidate.site().location()));
        assertThat(VoxelSet.of(after.outlined().of(lesion).voxels()))
                .as("%s", choice)
                .isEqualTo(
                        status == ChangeStatus.RESOLVED
                                ? VoxelSet.EMPTY
                                : candidate.extent().body());
        assertThat(lesion.course().volumeThenMm3() == 0).isEqualTo(status == ChangeStatus.NEW);
        assertThat(Math.signum(lesion.volumeMm3() - lesion.course().volumeThenMm3()))
                .as("%s: the sign of its change", choice)
                .isIn(
                        switch (status) {
                            case NEW, ENLARGED -> List.of(0.0, 1.0);
                            case STABLE -> List.of(0.0);
                            case SHRUNK, RESOLVED -> List.of(0.0, -1.0);
                        });
        before.lesionOf(choice.item())
                .ifPresent(old -> assertThat(List.of(lesion.number(), lesion.trackingId()))
                        .containsExactly(old.number(), old.trackingId()));
    }

    private static void assertTouchesNoOther(Issued before, ReviewChoice choice, Issued after) {
        for (int item = 1; item <= before.list().items().size(); item++) {
            if (item != choice.item() && !choice.value().equals("" + item)) {
                assertThat(after.lesionOf(item))
                        .as("item %d after %s", item, choice)
                        .isEqualTo(before.lesionOf(item));
            }
        }
    }

    /** All that the result says, apart from who signed it. */
    private static List<Object> findingsOf(Issued issued) {
        Result result = issued.result();
        return List.of(
                result.lesions(),
                result.possibleLesions(),
                result.total(),
                result.locations(),
                result.comparison(),
                result.measurements(),
                result.decisions());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theReportsCountsAreTheDecisionsAndItsTotalsAddUp(long seed) {
        Issued found = ReviewedPhantom.of(seed).issued(null);
        List<LesionCandidate> all = found.list().candidates();
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 30; round++) {
            List<ReviewChoice> choices =
                    randomChoices(IntStream.rangeClosed(1, all.size()).filter(unused -> random.nextBoolean()), random);
            ToIntFunction<BiPredicate<ReviewChoice, LesionCandidate>> count = which -> (int) choices.stream()
                    .filter(choice -> which.test(choice, all.get(choice.item() - 1)))
                    .count();

            Issued signed = found.signed("Reader", choices);

            ReaderChanges changes = signed.result().readerChanges();
            assertThat(List.of(
                            changes.rejected(),
                            changes.added(),
                            changes.relabelled(),
                            changes.statusChanged(),
                            changes.redrawn(),
                            changes.merged(),
                            changes.earlier()))
                    .as("%s", choices)
                    .containsExactly(
                            count.applyAsInt((choice, of) -> choice.value().equals("reject")
                                    && of.origin().counts()),
                            count.applyAsInt((choice, of) -> !choice.value().equals("reject")
                                    && !of.origin().counts()),
                            count.applyAsInt((choice, of) -> choice.field() == ReviewField.LOCATION
                                    && !choice.value().equals(Words.of(of.site().location()))),
                            count.applyAsInt((choice, of) -> choice.field() == ReviewField.STATUS
                                    && !choice.value().equals(Words.of(of.status()))),
                            0,
                            0,
                            0);
            assertThat(changes.corrected()).isEqualTo(changes.total() > 0);
            assertThat(signed.result().lesions())
                    .hasSize(changes.modelLesions() - changes.rejected() + changes.added());
            assertThat(signed.signed("Second", List.of())
                            .result()
                            .readerChanges()
                            .earlier())
                    .isEqualTo(changes.total());
            ChangeSummary change = signed.result().comparison();
            assertThat(change.then().volumeMm3() + change.appearedMm3() - change.disappearedMm3())
                    .isCloseTo(signed.result().total().volumeMm3(), within(0.01));
            assertThat(List.of(change.prior().lesionCount(), change.current().lesionCount()))
                    .containsExactly(
                            change.then().lesionCount(), signed.result().total().lesionCount());
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMaskBecomesTheLesionsVoxelForVoxelWhateverWasDecidedBefore(long seed) {
        Issued issued = ReviewedPhantom.of(seed).issued(null);
        Grid grid = issued.outlined().grid();
        // A thin rim that the comparison has added is not handed on.
        VoxelSet asFound = issued.voxels();
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 24; round++) {
            issued = round % 8 == 0 ? issued.of().issued(null) : issued;
            int items = issued.list().items().size();
            List<ReviewChoice> possible = choicesFor(1 + random.nextInt(items), items);
            try {
                issued = issued.signed("Earlier", List.of(possible.get(random.nextInt(possible.size()))));
            } catch (UnusableInputException circle) {
                assertThat(circle).hasMessageContaining("cannot be part of itself");
            }
            VoxelSet mask = issued.voxels();
            for (int stroke = 0; stroke < 3; stroke++) {
                VoxelSet brush = strokeNear(issued.list().candidates().get(random.nextInt(items)), grid, random);
                mask = random.nextBoolean() ? mask.or(brush) : mask.without(brush);
            }

            Issued drawn = issued.drawn(mask);

            assertThat(mask.without(drawn.voxels()).voxels())
                    .as("dropped in round %d", round)
                    .isEmpty();
            assertThat(drawn.voxels().without(mask).voxels())
                    .as("added in round %d", round)
                    .isEmpty();
            assertThat(drawn.result().voxels()).as("no voxel is in two lesions").isEqualTo(mask.size());
            assertThat(mask.without(VoxelSet.of(drawn.record().startingMap().voxels()))
                            .voxels())
                    .as("not handed on to the next visit")
                    .allMatch(at -> asFound.contains(at));
            assertThat(findingsOf(drawn.drawn(mask))).as("the same mask again").isEqualTo(findingsOf(drawn));
            issued = drawn;
        }
    }

    /** A box that is large enough to erase a lesion, to cut it in two, or to join it to its neighbour. */
    private static VoxelSet strokeNear(LesionCandidate candidate, Grid grid, SplittableRandom random) {
        int corner = candidate.outline().voxels().findFirst().orElseThrow();
        int[] low = {
            grid.x(corner) + random.nextInt(-2, 2),
            grid.y(corner) + random.nextInt(-2, 2),
            grid.z(corner) + random.nextInt(-2, 2)
        };
        int[] size = {random.nextInt(1, 10), random.nextInt(1, 8), random.nextInt(1, 6)};
        return VoxelSet.of(IntStream.range(0, grid.voxelCount()).filter(at -> {
            int[] place = {grid.x(at), grid.y(at), grid.z(at)};
            return IntStream.range(0, 3)
                    .allMatch(axis -> place[axis] >= low[axis] && place[axis] < low[axis] + size[axis]);
        }));
    }
}
