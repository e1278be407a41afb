package org.lesionnode.lesion.change;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.hipparchus.special.Erf;
import org.lesionnode.anatomy.Difference;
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
