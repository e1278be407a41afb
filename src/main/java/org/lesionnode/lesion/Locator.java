package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.anatomy.Region;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Vec3;

/**
 * The rule of Wiltgen et al. (2024, section 2.3.1): a lesion, dilated by a 3 mm cube, takes the first that it touches of
 * the ventricles, the infratentorial region and the cortex, and is otherwise subcortical.
 */
public final class Locator {
    private static final double MIDLINE_SHARE = 0.25;
    private static final double LEUKOCORTICAL_SHARE = 0.2;
    private static final double INTRACORTICAL_SHARE = 0.9;

    private final Anatomy anatomy;
    private final Affine flairToAnatomy;
    private final Mask touchesVentricle;
    private final Mask touchesInfratentorial;
    private final Mask touchesCortex;

    public Locator(Anatomy anatomy, Affine flairToMni) {
        this.anatomy = anatomy;
        flairToAnatomy = flairToMni.then(anatomy.grid().toWorld().inverse());
        // Dilating the regions is the same test as dilating each lesion. The ventricles get one voxel more, for their
        // wall: it is neither dark as fluid nor bright as lesion, and would part the two.
        touchesVentricle = Morphology.dilate(anatomy.mask(region -> region == Region.LATERAL_VENTRICLE), 2);
        touchesInfratentorial = Morphology.dilate(
                anatomy.mask(region -> region == Region.INFRATENTORIAL || region == Region.FOURTH_VENTRICLE), 1);
        touchesCortex = Morphology.dilate(anatomy.mask(region -> region == Region.CORTEX), 1);
    }

    /** Numbers the lesions in the order given. */
    public List<Lesion> locate(List<Blob> blobs) {
        return locate(blobs, null);
    }

    /** With the lesions' voxels that lie in the cortex, on the anatomy's grid, it also says how each involves it. */
    public List<Lesion> locate(List<Blob> blobs, @Nullable Mask cortex) {
        return IntStream.range(0, blobs.size())
                .mapToObj(at -> {
                    int[] voxels = inAnatomy(blobs.get(at));
                    Location location = location(voxels);
                    Cortical cortical =
                            cortex == null || location == Location.INFRATENTORIAL ? null : cortical(voxels, cortex);
                    // A lesion that lies in the cortex touches it, whatever the atlas says.
                    location = cortical != null && location == Location.SUBCORTICAL ? Location.JUXTACORTICAL : location;
                    return new Lesion(at + 1, blobs.get(at), location, side(voxels), cortical);
                })
                .toList();
    }

    private int[] inAnatomy(Blob blob) {
        Grid grid = anatomy.grid();
        return blob.voxels()
                .map(index -> {
                    Vec3 at = flairToAnatomy.apply(blob.grid().position(index));
                    return grid.index(
                            nearest(at.x(), grid.nx()), nearest(at.y(), grid.ny()), nearest(at.z(), grid.nz()));
                })
                .toArray();
    }

    private static int nearest(double coordinate, int size) {
        return (int) Math.max(0, Math.min(size - 1, Math.round(coordinate)));
    }

    private Location location(int[] voxels) {
        if (Arrays.stream(voxels).anyMatch(touchesVentricle::get)) {
            return Location.PERIVENTRICULAR;
        }
        if (Arrays.stream(voxels).anyMatch(touchesInfratentorial::get)) {
            return Location.INFRATENTORIAL;
        }
        return Arrays.stream(voxels).anyMatch(touchesCortex::get) ? Location.JUXTACORTICAL : Location.SUBCORTICAL;
    }

    private static @Nullable Cortical cortical(int[] voxels, Mask cortex) {
        double share = (double) Arrays.stream(voxels).filter(cortex::get).count() / voxels.length;
        return share >= INTRACORTICAL_SHARE
                ? Cortical.INTRACORTICAL
                : share >= LEUKOCORTICAL_SHARE ? Cortical.LEUKOCORTICAL : null;
    }

    private Side side(int[] voxels) {
        double left = (double) Arrays.stream(voxels).filter(anatomy::isLeft).count() / voxels.length;
        return left > 1 - MIDLINE_SHARE ? Side.LEFT : left < MIDLINE_SHARE ? Side.RIGHT : Side.MIDLINE;
    }
}
