package org.lesionnode.lesion;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.Region;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Volume;

/**
 * Decides what is lesion at one visit and was not at the other: Table 4 of Schmidt et al. (2019), with the additions that
 * docs/follow-up.md gives reasons for. Seen from the later visit that has appeared, and from the earlier, disappeared;
 * one rule for both is what makes swapped visits give swapped labels.
 */
final class ChangeRule {
    /** In deviations of the noise, what the peak of a change must reach inside a visit's lesion map. */
    private static final double STRENGTH_IN_MAP = 3.5;
    /** The same where the networks suspect a lesion. */
    private static final double STRENGTH_IF_SUSPECTED = 4;
    /** The same where they see none. */
    private static final double STRENGTH_UNAIDED = 5;

    private static final double SUSPECTED_PERCENT = 5;
    /** Outside the maps, a lesion's peak is this much brighter than white matter. */
    private static final double LEAST_BRIGHTNESS = 1.15;
    /** Below this share of white matter's level the other visit shows fluid: tissue has moved, not changed. */
    private static final double DARKEST_BACKGROUND = 0.8;

    private static final double ROUNDING_MM3 = 1e-3;

    private final Difference difference;
    private final Grid grid;
    private final Mask mine;
    private final Mask theirs;
    private final double threshold;

    /** Both maps lie on the difference's grid: this visit's, and the other visit's carried there. */
    ChangeRule(Difference difference, Mask mine, Mask theirs, double alpha) {
        this.difference = difference;
        this.mine = mine;
        this.theirs = theirs;
        grid = difference.grid();
        threshold = difference.inWhiteMatter().centre()
                + difference.inWhiteMatter().deviation() * Math.sqrt(2) * Erf.erfInv(1 - 2 * alpha);
    }

    /** The changes inside this visit's map. */
    Mask inMap() {
        return completed(mapped());
    }

    /** Those, and the changes that the map lacks. The belief is the networks' probability in percent. */
    Mask inAndBeyondMap(Volume belief) {
        return completed(IntStream.concat(mapped(), unmapped(belief)));
    }

    private IntStream mapped() {
        return Components.of(Mask.ofVoxels(grid, mine.voxels().filter(this::isSignificant))).stream()
                .filter(voxels -> Arrays.stream(voxels).anyMatch(at -> difference.strength(at) >= STRENGTH_IN_MAP))
                .flatMapToInt(Arrays::stream);
    }

    private boolean isSignificant(int voxel) {
        return !theirs.get(voxel) && difference.compared().get(voxel) && difference.relative(voxel) > threshold;
    }

    private IntStream unmapped(Volume belief) {
        boolean[] taken = new boolean[grid.voxelCount()];
        List<Integer> found = new ArrayList<>();
        Mask.of(grid, at -> difference.strength(at) >= STRENGTH_IF_SUSPECTED && isPeakOfALesion(at, belief))
                .voxels()
                .boxed()
                .sorted(Comparator.comparingDouble(at -> -difference.excess(at)))
                .forEach(peak -> found.addAll(outline(peak, taken)));
        return found.stream().mapToInt(Integer::intValue);
    }

    private boolean isPeakOfALesion(int voxel, Volume belief) {
        int[] around = Neighbours.of(grid, voxel);
        boolean suspected = Arrays.stream(around).anyMatch(at -> belief.get(at) >= SUSPECTED_PERCENT);
        return (suspected || (difference.strength(voxel) >= STRENGTH_UNAIDED && isInWhiteMatter(voxel)))
                && mayBeLesion(voxel)
                && difference.here().get(voxel)
                        >= LEAST_BRIGHTNESS * difference.whiteLevel().get(voxel)
                && Arrays.stream(around).allMatch(at -> difference.excess(at) <= difference.excess(voxel));
    }

    private boolean isInWhiteMatter(int voxel) {
        Region region = difference.brain().region(voxel);
        return region == Region.WHITE_MATTER || region == Region.INFRATENTORIAL || region == Region.DEEP_GREY;
    }

    private boolean mayBeLesion(int voxel) {
        return isSignificant(voxel)
                && difference.there().get(voxel)
                        >= DARKEST_BACKGROUND * difference.whiteLevel().get(voxel);
    }

    // At half the peak's height, where the edge of a blurred shape lies.
    private List<Integer> outline(int peak, boolean[] taken) {
        List<Integer> voxels = new ArrayList<>();
        Deque<Integer> waiting = new ArrayDeque<>(List.of(peak));
        while (!waiting.isEmpty()) {
            int voxel = waiting.pop();
            if (!taken[voxel] && difference.excess(voxel) >= difference.excess(peak) / 2 && mayBeLesion(voxel)) {
                taken[voxel] = true;
                voxels.add(voxel);
                Arrays.stream(Neighbours.of(grid, voxel)).forEach(waiting::push);
            }
        }
        return voxels;
    }

    // A voxel of a new lesion that misses the test by chance must not make it an old lesion that has grown.
    private Mask completed(IntStream significant) {
        Mask changed = largeEnough(Mask.ofVoxels(grid, significant));
        IntStream whole = Components.of(mine.or(changed)).stream()
                .filter(lesion -> Arrays.stream(lesion).anyMatch(changed::get) && isAbsentThere(lesion))
                .flatMapToInt(Arrays::stream);
        return Mask.ofVoxels(grid, IntStream.concat(changed.voxels(), whole));
    }

    private Mask largeEnough(Mask changes) {
        return Mask.ofVoxels(
                grid,
                Components.of(changes).stream()
                        .filter(voxels -> voxels.length * grid.voxelVolumeMm3() >= Change.SMALLEST_MM3 - ROUNDING_MM3)
                        .flatMapToInt(Arrays::stream));
    }

    // The other visit's map lacks it, and its FLAIR shows less than half of the lesion's contrast.
    private boolean isAbsentThere(int[] lesion) {
        double excess = Arrays.stream(lesion).mapToDouble(difference::excess).sum();
        double contrast = Arrays.stream(lesion)
                .mapToDouble(at -> difference.here().get(at) - difference.whiteLevel().get(at))
                .sum();
        return Arrays.stream(lesion).noneMatch(theirs::get) && excess > contrast / 2;
    }
}
