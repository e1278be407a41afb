package org.lesionnode.lesion.change;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * Decides what is lesion at one visit and was not at the other: Table 4 of Schmidt et al. (2019), with the additions that
 * docs/follow-up.md gives reasons for. Seen from the later visit that has appeared, and from the earlier, disappeared;
 * one rule for both is what makes swapped visits give swapped labels.
 */
public final class ChangeRule {
    /** In deviations of the noise, what the peak of a change must reach inside a visit's lesion map. */
    private static final double Z_SCORE_IN_MAP = 3.5;

    /** The same outside it, where the networks give this percentage. */
    private static final double Z_SCORE_IF_SUSPECTED = 4;

    private static final double SUSPECTED_PERCENT = 20;
    private static final double Z_SCORE_IF_POSSIBLE = 3;
    private static final double POSSIBLE_PERCENT = 10;
    private static final double SMALLEST_POSSIBLE_MM3 = 5;

    private final Difference difference;
    private final Grid grid;
    private final Mask currentMap;
    private final Mask otherMap;
    private final ChangeEvidence evidence;
    private final double smallestMm3;

    /** Both maps lie on the difference's grid: this visit's, and the other visit's carried there. */
    public ChangeRule(Difference difference, Mask currentMap, Mask otherMap, double alpha, double smallestMm3) {
        this.smallestMm3 = smallestMm3;
        this.difference = difference;
        this.currentMap = currentMap;
        this.otherMap = otherMap;
        grid = difference.grid();
        evidence = new ChangeEvidence(difference, otherMap, alpha);
    }

    /** The changes inside this visit's map. */
    public Mask inMap() {
        return completed(mapped());
    }

    /** Those, and the changes that the map lacks. The networks' probability is in percent. */
    public Mask inAndBeyondMap(Volume probability) {
        return completed(Stream.of(mapped(), suspected(probability), new UnmappedChanges(difference, evidence).voxels())
                .flatMapToInt(Function.identity()));
    }

    /** Spots that the networks suspect, that stand clear of old lesions and counted changes, and that have brightened. */
    public Mask possible(Volume probability, Mask counted) {
        Mask suspected = Mask.of(grid, at -> currentMap.get(at) || probability.get(at) >= POSSIBLE_PERCENT);
        return Mask.ofVoxels(
                grid,
                Components.of(suspected).stream()
                        .filter(spot -> Arrays.stream(spot).noneMatch(at -> counted.get(at) || otherMap.get(at)))
                        .filter(spot -> spot.length * grid.voxelVolumeMm3() >= SMALLEST_POSSIBLE_MM3
                                && hasAPeak(spot, Z_SCORE_IF_POSSIBLE))
                        .flatMapToInt(Arrays::stream));
    }

    private IntStream mapped() {
        return Components.of(Mask.ofVoxels(grid, currentMap.voxels().filter(evidence::isSignificant))).stream()
                .filter(patch -> hasAPeak(patch, Z_SCORE_IN_MAP))
                .flatMapToInt(Arrays::stream);
    }

    private IntStream suspected(Volume probability) {
        Mask changed = Mask.of(
                grid,
                at -> probability.get(at) >= SUSPECTED_PERCENT
                        && evidence.isSignificant(at)
                        && evidence.isTissueAtOtherVisit(at));
        return Components.of(changed).stream()
                .filter(patch ->
                        Arrays.stream(patch).noneMatch(currentMap::get) && hasAPeak(patch, Z_SCORE_IF_SUSPECTED))
                .flatMapToInt(Arrays::stream);
    }

    private boolean hasAPeak(int[] patch, double zScore) {
        double background = evidence.backgroundOf(patch);
        return Arrays.stream(patch)
                .anyMatch(at -> difference.strength(at) >= zScore && evidence.isConvincing(at, background));
    }

    private Mask completed(IntStream significant) {
        return evidence.completed(Mask.ofVoxels(grid, significant), currentMap, smallestMm3);
    }
}
