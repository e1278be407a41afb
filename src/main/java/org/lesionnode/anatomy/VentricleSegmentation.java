package org.lesionnode.anatomy;

import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Volume;

/**
 * Finds the patient's own ventricles. Each of the atlas's CSF spaces spreads through what the FLAIR shows dark until
 * it meets another, so ventricles that atrophy has widened are followed to their walls.
 */
final class VentricleSegmentation {
    private VentricleSegmentation() {}

    static Volume refine(Volume atlasRegions, Brain brain, Mask lesions) {
        Grid grid = brain.grid();
        Volume flair = brain.flair();
        Mask dark = darkVoxels(atlasRegions, flair, lesions).and(brain.mask());
        byte[] spaces = new byte[grid.voxelCount()];
        Mask atlasVentricles =
                Mask.of(grid, at -> Region.of(atlasRegions.get(at)).isVentricle());
        Mask besideVentricles = Morphology.dilate(atlasVentricles, 3);
        dark.voxels().forEach(at -> spaces[at] = seed(Region.of(atlasRegions.get(at)), besideVentricles.get(at)));
        Morphology.spread(grid, spaces, dark::get);
        // Closing takes in the choroid plexus and the septum, which are not dark.
        Mask lateral = Morphology.close(Mask.of(grid, at -> spaces[at] == Region.LATERAL_VENTRICLE.label()), 1);
        return Volume.of(grid, at -> {
            Region region = Region.of(atlasRegions.get(at));
            if (lateral.get(at) && !lesions.get(at)) {
                return Region.LATERAL_VENTRICLE.label();
            }
            if (Region.of(spaces[at]).isVentricle()) {
                return spaces[at];
            }
            return (region == Region.LATERAL_VENTRICLE ? Region.WHITE_MATTER : region).label();
        });
    }

    // Dark voxels in the cortex are sulci, unless a widened ventricle may have pushed in there.
    private static byte seed(Region region, boolean besideVentricle) {
        if (region.isFluid()) {
            return region.label();
        }
        return region != Region.WHITE_MATTER && region != Region.DEEP_GREY && !besideVentricle
                ? Region.OUTER_FLUID.label()
                : 0;
    }

    // The cut lies a little above half way, because the bright lining hides CSF in the voxels of the wall.
    private static Mask darkVoxels(Volume regions, Volume flair, Mask lesions) {
        double csf = levels(regions, Region.LATERAL_VENTRICLE, flair).percentile(20);
        double white = levels(regions, Region.WHITE_MATTER, flair).median();
        return Mask.of(flair.grid(), at -> flair.get(at) < csf + 0.6 * (white - csf) && !lesions.get(at));
    }

    private static Intensities levels(Volume regions, Region region, Volume image) {
        return Intensities.of(image, at -> regions.get(at) == region.label() && image.get(at) != 0);
    }
}
