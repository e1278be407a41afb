package org.lesionnode.lesion.review;

import org.lesionnode.lesion.ChangeStatus;

/**
 * A lesion's voxels on the FLAIR's grid. Without a comparison, nothing has appeared or disappeared.
 *
 * @param now its outline in this study; empty if it has resolved
 * @param appeared part of that outline
 * @param disappeared what it has lost, beside the outline
 */
public record LesionExtent(VoxelSet now, VoxelSet appeared, VoxelSet disappeared) {
    public static LesionExtent unchanged(VoxelSet voxels) {
        return new LesionExtent(voxels, VoxelSet.EMPTY, VoxelSet.EMPTY);
    }

    /** Its outline, or where a resolved lesion was. */
    public VoxelSet body() {
        return now.isEmpty() ? disappeared : now;
    }

    /** Its voxels at the prior. */
    public VoxelSet then() {
        return now.without(appeared).or(disappeared);
    }

    /** A lesion that has both gained and lost is judged by the balance. */
    ChangeStatus status() {
        return ChangeStatus.of(disappeared.size(), now.size() - appeared.size(), appeared.size());
    }

    /** A change that the comparison has not measured gets no volume, so a lesion can be enlarged by none. */
    LesionExtent as(ChangeStatus decided) {
        ChangeStatus found = status();
        if (decided == found) {
            return this;
        }
        return switch (decided) {
            case NEW -> new LesionExtent(body(), body(), VoxelSet.EMPTY);
            case ENLARGED ->
                new LesionExtent(body(), found == ChangeStatus.NEW ? VoxelSet.EMPTY : appeared, VoxelSet.EMPTY);
            case STABLE -> unchanged(body());
            case SHRUNK -> new LesionExtent(body(), VoxelSet.EMPTY, now.isEmpty() ? VoxelSet.EMPTY : disappeared);
            case RESOLVED -> new LesionExtent(VoxelSet.EMPTY, VoxelSet.EMPTY, found == ChangeStatus.NEW ? now : then());
        };
    }

    /** What a reader adds to an outline is as old as the lesion: drawing is no change. */
    LesionExtent redrawn(VoxelSet outline) {
        return switch (status()) {
            case NEW -> new LesionExtent(outline, outline, VoxelSet.EMPTY);
            case RESOLVED -> unchanged(outline);
            default -> new LesionExtent(outline, appeared.and(outline), disappeared.without(outline));
        };
    }

    LesionExtent or(LesionExtent other) {
        return new LesionExtent(now.or(other.now), appeared.or(other.appeared), disappeared.or(other.disappeared));
    }

    LesionExtent without(VoxelSet voxels) {
        return new LesionExtent(now.without(voxels), appeared.without(voxels), disappeared.without(voxels));
    }
}
