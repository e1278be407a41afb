package org.lesionnode.lesion.review;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/**
 * Says of voxels that are none of the analysis's lesions where they lie, and whether they are new.
 *
 * @param images absent if there is no comparison, or it gave none
 */
public record SpotExaminer(
        Grid grid,
        Function<Blob, Lesion> locate,
        boolean compared,
        @Nullable MatchedFlairs images) {
    /** Of the brain's median. With less contrast than this, noise would decide. */
    private static final double LEAST_CONTRAST = 0.05;

    LesionSite siteOf(VoxelSet voxels) {
        return LesionSite.of(locate.apply(voxels.components(grid).get(0).blobOn(grid)));
    }

    LesionCandidate candidate(CandidateOrigin origin, VoxelSet voxels, LesionSite site) {
        LesionExtent extent = new LesionExtent(voxels, isNew(voxels) ? voxels : VoxelSet.EMPTY, VoxelSet.EMPTY);
        return LesionCandidate.ofSpot(origin, extent, compared ? extent.status() : null, site);
    }

    /** As in the comparison: it is large enough to count, and the prior shows less than half of its contrast. */
    private boolean isNew(VoxelSet voxels) {
        if (images == null || !Change.counts(voxels.size() * grid.voxelVolumeMm3())) {
            return false;
        }
        Crop crop = new Crop(grid, images.current().grid());
        VoxelSet near = voxels.dilated(grid);
        int[] inside = seenAtBoth(voxels, crop, images);
        int[] around = seenAtBoth(near.dilated(grid).without(near), crop, images);
        if (inside.length == 0 || around.length == 0) {
            return false;
        }
        double now = contrast(images.current(), inside, around);
        return now > LEAST_CONTRAST * ScannedBrain.MEDIAN && contrast(images.prior(), inside, around) < now / 2;
    }

    private static int[] seenAtBoth(VoxelSet voxels, Crop crop, MatchedFlairs images) {
        return voxels.voxels()
                .map(crop::inBox)
                .filter(at -> at >= 0
                        && images.current().get(at) > 0
                        && images.prior().get(at) > 0)
                .toArray();
    }

    private static double contrast(Volume image, int[] inside, int[] around) {
        return Arrays.stream(inside).mapToDouble(image::get).average().orElseThrow()
                - Spread.of(around, image::get).centre();
    }
}
