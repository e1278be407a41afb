package org.lesionnode.lesion.change;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Volume;

/**
 * The small changes that the subtraction shows, whether or not a lesion map holds them. The networks miss most small
 * lesions, and most new lesions are small. The less the networks suspect a spot, the more it must stand out.
 */
final class UnmappedChanges {
    /** In deviations of the noise, what a peak must reach where the networks suspect a lesion. */
    private static final double Z_SCORE_IF_SUSPECTED = 4;

    private static final double Z_SCORE_IN_WHITE_MATTER = 5;
    private static final double Z_SCORE_IN_CORTEX = 7;
    private static final double SUSPECTED_PERCENT = 5;
    /** A lesion is brighter than the tissue around it, by this share of white matter's level. */
    private static final double LEAST_CONTRAST = 0.12;
    /** Of its contrast, lacking at the other visit. CSF that enters a slice dims whatever is bright beside it. */
    private static final double LEAST_SHARE_BESIDE_CSF = 0.85;
    /** Amid more CSF lie the choroid plexus and vessels, which move. */
    private static final double MOST_CSF_UNAIDED = 0.5;
    /** The networks find lesions of this size. What they do not is a bias field or an artefact. */
    private static final double LARGEST_MM3 = 1000;

    private final Difference difference;
    private final ChangeEvidence evidence;
    private final Volume probability;
    private final Grid grid;

    /** @param probability of a lesion, by the networks, in percent */
    UnmappedChanges(Difference difference, ChangeEvidence evidence, Volume probability) {
        this.difference = difference;
        this.evidence = evidence;
        this.probability = probability;
        grid = difference.grid();
    }

    IntStream voxels() {
        return Mask.of(grid, at -> difference.strength(at) >= Z_SCORE_IF_SUSPECTED && isPeak(at))
                .voxels()
                .flatMap(peak -> {
                    int[] outline = outline(peak);
                    return outline.length > 0 && isLesion(peak, outline) ? Arrays.stream(outline) : IntStream.empty();
                });
    }

    private boolean isPeak(int voxel) {
        if (!mayBeLesion(voxel)) {
            return false;
        }
        return Arrays.stream(Neighbours.of(grid, voxel))
                        .allMatch(at -> difference.excess(at) <= difference.excess(voxel))
                && (isSuspected(voxel) || difference.strength(voxel) >= neededUnaided(voxel));
    }

    private boolean isSuspected(int voxel) {
        return Arrays.stream(Neighbours.of(grid, voxel)).anyMatch(at -> probability.get(at) >= SUSPECTED_PERCENT);
    }

    private double neededUnaided(int voxel) {
        if (difference.thickSlices()) {
            return Double.POSITIVE_INFINITY;
        }
        return switch (difference.regions().apply(voxel)) {
            case WHITE_MATTER, INFRATENTORIAL, DEEP_GREY -> Z_SCORE_IN_WHITE_MATTER;
            case CORTEX -> Z_SCORE_IN_CORTEX;
            default -> Double.POSITIVE_INFINITY;
        };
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
                && (csf <= MOST_CSF_UNAIDED || isSuspected(peak));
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
