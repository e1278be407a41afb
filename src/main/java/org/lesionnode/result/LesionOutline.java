package org.lesionnode.result;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Vec3;

/**
 * The voxels of one lesion, on the FLAIR's grid.
 *
 * @param pieces its outline in this study, largest first; none if it has resolved
 * @param pointedAt its largest piece, or where a resolved lesion was
 * @param appeared part of the outline
 * @param disappeared what it has lost, beside the outline
 * @param visitsOwn the parts that were marked in this visit alone, by the networks or a reader
 */
public record LesionOutline(
        List<Blob> pieces, Blob pointedAt, VoxelSet appeared, VoxelSet disappeared, List<Blob> visitsOwn) {
    static LesionOutline of(Blob blob) {
        return new LesionOutline(List.of(blob), blob, VoxelSet.EMPTY, VoxelSet.EMPTY, List.of(blob));
    }

    public IntStream voxels() {
        return pieces.stream().flatMapToInt(Blob::voxels);
    }

    /** All that is lesion at either visit. */
    public IntStream atEitherVisit() {
        return IntStream.concat(voxels(), disappeared.voxels());
    }

    /** The larger of its gain and its loss. */
    public VoxelSet changed() {
        return appeared.size() >= disappeared.size() ? appeared : disappeared;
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
