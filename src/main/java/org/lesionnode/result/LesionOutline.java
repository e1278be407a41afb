package org.lesionnode.result;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;

/**
 * The voxels of one lesion, on the FLAIR's grid.
 *
 * @param pieces its outline in this study, largest first; none if it has resolved
 * @param pointedAt its largest piece, or where a resolved lesion was
 * @param appeared part of the outline
 * @param disappeared what it has lost, beside the outline
 *
 */
public record LesionOutline(List<Blob> pieces, Blob pointedAt, VoxelSet appeared, VoxelSet disappeared) {
    static LesionOutline of(LesionExtent extent, Grid grid) {
        List<Blob> body = extent.body().components(grid).stream()
                .map(piece -> piece.blobOn(grid))
                .toList();
        return new LesionOutline(
                extent.now().isEmpty() ? List.of() : body, body.get(0), extent.appeared(), extent.disappeared());
    }

    public IntStream voxels() {
        return pieces.stream().flatMapToInt(Blob::voxels);
    }

    /** The slice that shows most of it. */
    public int slice() {
        return pointedAt.grid().z(pointedAt.markerVoxel());
    }

    String digest() {
        return new Fingerprint()
                .add(voxels())
                .add(appeared.voxels())
                .add(disappeared.voxels())
                .hex();
    }

    public static List<Double> centreOf(Blob blob) {
        Vec3 centre = blob.centre();
        return List.of(centre.x(), centre.y(), centre.z());
    }
}
