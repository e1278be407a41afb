package org.lesionnode.result;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Grid;

/**
 * A result with its voxels, from which the SEGs and the pictures are drawn.
 *
 * @param outlines by the lesions' numbers
 * @param possibleLesions in the result's order, as are the possible changes
 * @param images absent without a comparison, or if it gave none
 */
public record OutlinedResult(
        Result result,
        Grid grid,
        Map<Integer, LesionOutline> outlines,
        List<Blob> possibleLesions,
        List<Blob> possibleChanges,
        @Nullable MatchedFlairs images) {
    /** The other must have the same {@link Result#statement}. */
    public OutlinedResult as(Result version) {
        return new OutlinedResult(version, grid, outlines, possibleLesions, possibleChanges, images);
    }

    public LesionOutline of(ResultLesion lesion) {
        return Objects.requireNonNull(outlines.get(lesion.number()));
    }

    public IntStream voxelsIn(Location location) {
        return result.lesions().stream()
                .filter(lesion -> lesion.location() == location)
                .flatMapToInt(lesion -> of(lesion).voxels());
    }

    public IntStream voxelsOf(ChangeSegment segment) {
        return result.byStatus().stream().flatMapToInt(lesion -> {
            LesionOutline outline = of(lesion);
            boolean isNew = lesion.status() == ChangeStatus.NEW;
            return switch (segment) {
                case NEW -> isNew ? outline.appeared().voxels() : IntStream.empty();
                case ENLARGED -> isNew ? IntStream.empty() : outline.appeared().voxels();
                case STABLE -> outline.voxels().filter(at -> !outline.appeared().contains(at));
                case GONE -> outline.disappeared().voxels();
            };
        });
    }
}
