package org.lesionnode.lesion.change;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.Region;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;

/** The small changes that the subtraction alone shows. Thick slices and the cortex have too many of their own. */
final class UnmappedChanges {
    /** In deviations of the noise, what a peak must reach. */
    private static final double Z_SCORE = 5;

    private static final Set<Region> SEARCHED = Set.of(Region.WHITE_MATTER, Region.INFRATENTORIAL, Region.DEEP_GREY);

    /** A lesion is brighter than the tissue around it, by this share of white matter's level. */
    private static final double LEAST_CONTRAST = 0.12;
    /** Of its contrast, lacking at the other visit. CSF that enters a slice dims whatever is bright beside it. */
    private static final double LEAST_SHARE_BESIDE_CSF = 0.85;
    /** Amid more CSF lie the choroid plexus and vessels, which move. */
    private static final double MOST_CSF = 0.5;
    /** The networks find lesions of this size. What they do not is a bias field or an artefact. */
    private static final double LARGEST_MM3 = 1000;

    private final Difference difference;
    private final ChangeEvidence evidence;

    private final Grid grid;

    UnmappedChanges(Difference difference, ChangeEvidence evidence) {
        this.difference = difference;
        this.evidence = evidence;

        grid = difference.grid();
    }

    IntStream voxels() {
        return Mask.of(grid, at -> !difference.thickSlices() && difference.strength(at) >= Z_SCORE && isPeak(at))
                .voxels()
                .flatMap(peak -> {
                    int[] outline = outline(peak);
                    return outline.length > 0 && isLesion(peak, outline) ? Arrays.stream(outline) : IntStream.empty();
                });
    }

    private boolean isPeak(int voxel) {
        return mayBeLesion(voxel)
                && SEARCHED.contains(difference.regions().apply(voxel))
                && Arrays.stream(Neighbours.of(grid, voxel))
                        .allMatch(at -> difference.excess(at) <= difference.excess(voxel));
    }

    private boolean mayBeLesion(int voxel) {
        return evidence.isSignificant(voxel) && evidence.isTissueAtOtherVisit(voxel);
    }

    private boolean isLesion(int peak, int[] outline) {
        double background = evidence.backgroundOf(outline);
        double contrast = difference.here().get(peak) - background;
        double csf = evidence.csfAround(outline);
        return evidence.isConvincing(peak, background)
                && contrast >= LEAST_CONTRAST * difference.whiteLevel().get(peak)
                && (csf == 0 || difference.excess(peak) >= LEAST_SHARE_BESIDE_CSF * contrast)
                && csf <= MOST_CSF;
    }

    // At half the peak's height, where the edge of a blurred shape lies. None for the shoulder of a higher peak.
    private int[] outline(int peak) {
        Set<Integer> voxels = new HashSet<>(List.of(peak));
        Deque<Integer> waiting = new ArrayDeque<>(voxels);
        while (!waiting.isEmpty()) {
            for (int next : Neighbours.of(grid, waiting.pop())) {
                if (difference.excess(next) >= difference.excess(peak) / 2 && mayBeLesion(next) && voxels.add(next)) {
                    if (difference.excess(next) > difference.excess(peak)
                            || voxels.size() * grid.voxelVolumeMm3() > LARGEST_MM3) {
                        return new int[0];
                    }
                    waiting.add(next);
                }
            }
        }
        return voxels.stream().mapToInt(Integer::intValue).sorted().toArray();
    }
}
