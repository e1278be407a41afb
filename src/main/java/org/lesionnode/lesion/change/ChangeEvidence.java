package org.lesionnode.lesion.change;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.Region;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Spread;

/** What the two FLAIRs say of a voxel that may be lesion at this visit only. */
final class ChangeEvidence {
    /** So much of a spot's contrast must be lacking at the other visit. Slices that fall otherwise take less. */
    private static final double LEAST_SHARE_OF_CONTRAST = 0.6;
    /** Below this share of white matter's level a voxel holds CSF. */
    private static final double DARKEST_TISSUE = 0.75;

    private final Difference difference;
    private final Mask otherMap;
    private final double threshold;

    /** @param otherMap the other visit's lesions, on the difference's grid */
    ChangeEvidence(Difference difference, Mask otherMap, double alpha) {
        this.difference = difference;
        this.otherMap = otherMap;
        Spread normal = difference.inWhiteMatter();
        threshold = normal.centre() + normal.deviation() * Math.sqrt(2) * Erf.erfInv(1 - 2 * alpha);
    }

    /** The voxel test of Schmidt et al. (2019, section 4.3), for the rows of their Table 4 that heed it. */
    boolean isSignificant(int voxel) {
        return !otherMap.get(voxel) && difference.compared().get(voxel) && difference.relative(voxel) > threshold;
    }

    /** Where the other visit shows CSF, tissue has moved rather than changed. */
    boolean isTissueAtOtherVisit(int voxel) {
        return difference.there().get(voxel)
                >= DARKEST_TISSUE * difference.whiteLevel().get(voxel);
    }

    /** Whether the voxel is brain tissue at the other visit, and lies within the brain by the atlas. */
    boolean isTissue(int voxel) {
        Region region = difference.regions().apply(voxel);
        return isTissueAtOtherVisit(voxel) && region != Region.OUTSIDE && region != Region.OUTER_FLUID;
    }

    /**
     * The changes that count. A voxel of a new lesion that misses the test by chance must not make it an old lesion that
     * has grown, so a lesion that is absent at the other visit changes as a whole.
     */
    Mask completed(Mask changed, Mask ownMap, double smallestMm3) {
        IntStream whole = Components.of(ownMap.or(changed)).stream()
                .filter(lesion -> Arrays.stream(lesion).anyMatch(changed::get) && isAbsentAtOtherVisit(lesion))
                .flatMapToInt(Arrays::stream);
        return largeEnough(IntStream.concat(changed.voxels(), whole), smallestMm3);
    }

    Mask largeEnough(IntStream changed, double smallestMm3) {
        Grid grid = difference.grid();
        return Mask.ofVoxels(
                grid,
                Components.of(Mask.ofVoxels(grid, changed)).stream()
                        .filter(voxels -> voxels.length * grid.voxelVolumeMm3() >= smallestMm3)
                        .flatMapToInt(Arrays::stream));
    }

    // The other visit's map lacks it, and its FLAIR shows less than half of the lesion's contrast.
    private boolean isAbsentAtOtherVisit(int[] lesion) {
        if (Arrays.stream(lesion).anyMatch(otherMap::get)) {
            return false;
        }
        double excess = Arrays.stream(lesion).mapToDouble(difference::excess).sum();
        double brightness =
                Arrays.stream(lesion).mapToDouble(difference.here()::get).sum();
        return excess > (brightness - lesion.length * backgroundOf(lesion)) / 2;
    }

    /** Whether a voxel can be the peak of a change. One voxel in ten passes the voxel test by chance. */
    boolean isConvincing(int voxel, double background) {
        double contrast = difference.here().get(voxel) - background;
        return isTissueAtOtherVisit(voxel) && difference.excess(voxel) >= LEAST_SHARE_OF_CONTRAST * contrast;
    }

    /** This visit's brightness in the tissue around a patch. */
    double backgroundOf(int[] patch) {
        int[] tissue = Arrays.stream(shellOf(patch))
                .filter(at -> !otherMap.get(at) && isTissueAtOtherVisit(at))
                .toArray();
        return tissue.length == 0
                ? difference.whiteLevel().get(patch[0])
                : Spread.of(tissue, difference.here()::get).centre();
    }

    /** The share of CSF around a patch. */
    double csfAround(int[] patch) {
        return Arrays.stream(shellOf(patch))
                .mapToDouble(at -> isTissueAtOtherVisit(at) ? 0 : 1)
                .average()
                .orElse(0);
    }

    // One voxel clear of the patch, whose own edge is blurred.
    private int[] shellOf(int[] patch) {
        Set<Integer> near = grown(Arrays.stream(patch).boxed().collect(Collectors.toSet()));
        return grown(near).stream()
                .mapToInt(Integer::intValue)
                .filter(at -> !near.contains(at) && difference.compared().get(at))
                .toArray();
    }

    private Set<Integer> grown(Set<Integer> voxels) {
        Set<Integer> grown = new HashSet<>(voxels);
        for (int voxel : voxels) {
            for (int neighbour : Neighbours.of(difference.grid(), voxel)) {
                grown.add(neighbour);
            }
        }
        return grown;
    }
}
