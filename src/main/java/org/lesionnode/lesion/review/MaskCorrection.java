package org.lesionnode.lesion.review;

import java.util.List;
import java.util.Map;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Grid;

/**
 * A correction as release 0.2.0 stored it.
 *
 * @param lesions the visit's own, without what a comparison adds
 * @param locations each holds for the lesion that has the voxel
 */
record MaskCorrection(VoxelSet lesions, StoredRulings rulings, Map<Integer, Location> locations) {
    /** The last two are the lesions that the reader has called unchanged, and new. */
    record StoredRulings(VoxelSet rejected, VoxelSet unchanged, VoxelSet fresh) {}

    /** As decisions on today's candidates. {@code own} is what the networks have marked in the visit. */
    List<LesionCandidate> decide(
            List<LesionCandidate> found, VoxelSet own, Grid grid, Decided.Author author, boolean samePrior) {
        VoxelSet byComparison = VoxelSet.of(found.stream()
                .filter(each -> each.origin().counts() && isKept(each, own))
                .flatMapToInt(each -> each.extent().now().without(own).voxels()));
        return DrawnOutlines.decide(found, lesions.or(byComparison), grid, author).stream()
                .map(each -> each.with(ruled(each, author, samePrior)))
                .toList();
    }

    /** Whether the reader has left it alone, so that it keeps the voxels that the comparison gives it. */
    private boolean isKept(LesionCandidate candidate, VoxelSet own) {
        VoxelSet ownPart = candidate.extent().now().and(own);
        return ownPart.isEmpty()
                ? !Candidates.covers(rulings.rejected, candidate)
                : ownPart.without(lesions).isEmpty();
    }

    private LesionDecisions ruled(LesionCandidate candidate, Decided.Author author, boolean samePrior) {
        LesionDecisions made = candidate.decisions();
        VoxelSet voxels = candidate.outline();
        if (voxels.and(lesions).isEmpty() && Candidates.covers(rulings.rejected, candidate)) {
            return made.withLesion(author.decides(false));
        }
        if (samePrior && !voxels.and(rulings.fresh).isEmpty()) {
            made = made.withStatus(author.decides(ChangeStatus.NEW));
        } else if (samePrior && !voxels.and(rulings.unchanged).isEmpty()) {
            made = made.withStatus(author.decides(ChangeStatus.STABLE));
        }
        Location location = voxels.and(lesions)
                .voxels()
                .filter(locations::containsKey)
                .mapToObj(locations::get)
                .findFirst()
                .orElse(null);
        return location == null ? made : made.withLocation(author.decides(location));
    }
}
