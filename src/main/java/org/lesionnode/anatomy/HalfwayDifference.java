package org.lesionnode.anatomy;

import org.lesionnode.Internal;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * A {@link Subtraction} in the halfway space, seen from one of its visits. The FLAIRs have voxels of 1 mm, and values in
 * parts of grey matter's mean.
 *
 * @param shared the brain that both visits show, on a grid that is twice as coarse
 * @param noise the standard deviation of the difference where nothing has changed, on that coarse grid
 */
@Internal
public record HalfwayDifference(Volume here, Volume there, Mask shared, Volume noise) {
    public Grid grid() {
        return here.grid();
    }

    public double excess(int voxel) {
        return here.get(voxel) - there.get(voxel);
    }

    public boolean isCompared(int voxel) {
        return shared.get(coarse(voxel));
    }

    public double zScore(int voxel) {
        return excess(voxel) / noise.get(coarse(voxel));
    }

    private int coarse(int voxel) {
        Grid grid = grid();
        return shared.grid().index(grid.x(voxel) / 2, grid.y(voxel) / 2, grid.z(voxel) / 2);
    }
}
