package org.lesionnode.report.review;

import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.result.Words;
import org.lesionnode.volume.Grid;

/**
 * What a mask would do to a study's lesions, if it replaced them.
 *
 * @param removed the numbers of the lesions that it does not overlap
 * @param added how many of its components overlap none
 */
public record MaskEffect(
        int lesions, double volumeMm3, List<Integer> removed, int added, double maskMm3, double beyondMm3) {
    static MaskEffect of(DecidedLesions decided, VoxelSet mask, Grid grid, double voxelMm3) {
        VoxelSet reported = decided.voxels();
        List<DecidedLesion> present = decided.lesions().stream()
                .filter(lesion -> !lesion.extent().now().isEmpty())
                .toList();
        return new MaskEffect(
                present.size(),
                reported.size() * voxelMm3,
                present.stream()
                        .filter(lesion -> lesion.extent().now().and(mask).isEmpty())
                        .map(lesion -> lesion.lead().number())
                        .sorted()
                        .toList(),
                (int) mask.components(grid).stream()
                        .filter(piece -> piece.and(reported).isEmpty())
                        .count(),
                mask.size() * voxelMm3,
                mask.without(reported).size() * voxelMm3);
    }

    /** Absent unless it would remove most of them. */
    public Optional<String> doubt() {
        return 2 * removed.size() <= lesions
                ? Optional.empty()
                : Optional.of(
                        removed.size() == lesions
                                ? "It overlaps none of the reported lesions."
                                : "It would remove %d of the %d lesions.".formatted(removed.size(), lesions));
    }

    public String ofReplacing() {
        return "It removes %d of %s%s, and adds %d. The volume goes from %s to %s."
                .formatted(
                        removed.size(),
                        Words.counted(lesions, "lesion"),
                        removed.isEmpty() ? "" : " (no. " + StringUtils.join(removed, ", ") + ")",
                        added,
                        Words.ml(volumeMm3),
                        Words.ml(maskMm3));
    }

    public String ofAdding() {
        return "It removes no lesion, and adds %d. The volume goes from %s to %s."
                .formatted(added, Words.ml(volumeMm3), Words.ml(volumeMm3 + beyondMm3));
    }
}
