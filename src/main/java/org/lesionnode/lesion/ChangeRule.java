package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.stream.IntStream;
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
final class ChangeRule {
    /** In deviations of the noise, what the peak of a change must reach inside a visit's lesion map. */
    private static final double STRENGTH_IN_MAP = 3.5;

    private final Difference difference;
    private final Grid grid;
    private final Mask mine;
    private final Mask theirs;
    private final ChangeEvidence evidence;

    /** Both maps lie on the difference's grid: this visit's, and the other visit's carried there. */
    ChangeRule(Difference difference, Mask mine, Mask theirs, double alpha) {
        this.difference = difference;
        this.mine = mine;
        this.theirs = theirs;
        grid = difference.grid();
        evidence = new ChangeEvidence(difference, theirs, alpha);
    }

    /** The changes inside this visit's map. */
    Mask inMap() {
        return completed(mapped());
    }

    /** Those, and the changes that the map lacks. The belief is the networks' probability in percent. */
    Mask inAndBeyondMap(Volume belief) {
        return completed(IntStream.concat(mapped(), new UnmappedChanges(difference, evidence, belief).voxels()));
    }

    private IntStream mapped() {
        return Components.of(Mask.ofVoxels(grid, mine.voxels().filter(evidence::isSignificant))).stream()
                .filter(this::hasAPeak)
                .flatMapToInt(Arrays::stream);
    }

    private boolean hasAPeak(int[] patch) {
        double background = evidence.backgroundOf(patch);
        return Arrays.stream(patch)
                .anyMatch(at -> difference.strength(at) >= STRENGTH_IN_MAP && evidence.isConvincing(at, background));
    }

    // A voxel of a new lesion that misses the test by chance must not make it an old lesion that has grown.
    private Mask completed(IntStream significant) {
        Mask changed = Mask.ofVoxels(grid, significant);
        IntStream whole = Components.of(mine.or(changed)).stream()
                .filter(lesion -> Arrays.stream(lesion).anyMatch(changed::get) && isAbsentThere(lesion))
                .flatMapToInt(Arrays::stream);
        return Mask.ofVoxels(
                grid,
                Components.of(Mask.ofVoxels(grid, IntStream.concat(changed.voxels(), whole))).stream()
                        .filter(voxels -> Change.counts(voxels.length * grid.voxelVolumeMm3()))
                        .flatMapToInt(Arrays::stream));
    }

    // The other visit's map lacks it, and its FLAIR shows less than half of the lesion's contrast.
    private boolean isAbsentThere(int[] lesion) {
        if (Arrays.stream(lesion).anyMatch(theirs::get)) {
            return false;
        }
        double excess = Arrays.stream(lesion).mapToDouble(difference::excess).sum();
        double brightness =
                Arrays.stream(lesion).mapToDouble(difference.here()::get).sum();
        return excess > (brightness - lesion.length * evidence.backgroundOf(lesion)) / 2;
    }
}
