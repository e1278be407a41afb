package org.lesionnode.anatomy;

import org.hipparchus.linear.ArrayRealVector;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LocalMean;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/**
 * Whether two aligned brains are one person's. Any two brains share their ventricles and great fissures, but no two the
 * folds of their cortex. docs/follow-up.md gives the margins on real heads.
 *
 * @param folds the correlation of the two FLAIRs' fine detail in and around the cortex
 * @param overlap the share of the larger brain that lies inside the other
 */
public record Resemblance(double folds, double overlap) {
    public static final double LEAST_FOLDS = 0.5;
    private static final double SPACING_MM = 2;
    private static final double FINE_MM = 1.5;
    private static final double BROAD_MM = 4;
    /** Bright lesions come and go; it is the dark sulci that tell. */
    private static final double BRIGHTEST = 1.15;

    public static Resemblance of(BrainPair pair) {
        Grid grid = pair.grid(SPACING_MM);
        Volume earlier = flairOn(grid, pair.earlier());
        Volume later = flairOn(grid, pair.later());
        Volume earlierRegions = regionsOn(grid, pair.earlier());
        Volume laterRegions = regionsOn(grid, pair.later());
        Mask shared = earlierRegions.above(0).and(laterRegions.above(0));
        Mask interior = Morphology.erode(shared, 2);
        Mask cortex = ScannedBrain.where(earlierRegions, Region.CORTEX)
                .or(ScannedBrain.where(laterRegions, Region.CORTEX))
                .and(interior);
        ArrayRealVector one = detail(earlier, interior, cortex);
        ArrayRealVector other = detail(later, interior, cortex);
        int larger =
                Math.max(earlierRegions.above(0).count(), laterRegions.above(0).count());
        return new Resemblance(
                one.getNorm() * other.getNorm() > 0 ? one.cosine(other) : 0,
                (double) shared.count() / Math.max(1, larger));
    }

    public boolean isOnePerson() {
        return folds >= LEAST_FOLDS;
    }

    private static Volume flairOn(Grid grid, BrainPair.Placed placed) {
        Volume flair = Resampling.smooth(placed.flair(), grid);
        return Volume.of(grid, at -> Math.min(BRIGHTEST, flair.get(at)));
    }

    private static Volume regionsOn(Grid grid, BrainPair.Placed placed) {
        Grid inScanner = grid.movedBy(placed.toHalfway().inverse());
        return new Volume(grid, placed.brain().scanned().regionsOn(inScanner).values());
    }

    private static ArrayRealVector detail(Volume image, Mask interior, Mask measured) {
        Volume fine = LocalMean.of(image, interior, FINE_MM, 1);
        Volume broad = LocalMean.of(image, interior, BROAD_MM, 1);
        return new ArrayRealVector(
                measured.voxels()
                        .mapToDouble(at -> fine.get(at) - broad.get(at))
                        .toArray(),
                false);
    }
}
