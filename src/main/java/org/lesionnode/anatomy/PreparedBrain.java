package org.lesionnode.anatomy;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.intensity.TissueBiasCorrection;
import org.lesionnode.registration.Halfway;
import org.lesionnode.registration.Pyramid;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** A visit's brain, made ready to be compared with another visit's (Schmidt et al. 2019, sections 3.2 and 4.3). */
public final class PreparedBrain {
    /** Darker than this share of white matter, a voxel holds CSF. */
    private static final double DARKEST_TISSUE = 0.7;

    private static final double COARSE_MM = 2;
    private static final double LEAST_TISSUE_MM3 = 20_000;

    private final ScannedBrain scanned;
    private final Volume flair;
    private final Volume regions;
    private final Mask white;
    private final Halfway.Side flairInMni;
    private final Halfway.@Nullable Side t1InMni;

    /** The lesions lie on the grid of the brain's FLAIR. */
    public PreparedBrain(ScannedBrain scanned, Mask lesions) {
        this.scanned = scanned;
        Volume raw = scanned.flair();
        Grid grid = raw.grid();
        regions = scanned.regionsOn(grid);
        white = normal(raw, Region.WHITE_MATTER, lesions);
        Mask grey = normal(raw, Region.CORTEX, lesions);
        if (Math.min(white.volumeMm3(), grey.volumeMm3()) < LEAST_TISSUE_MM3) {
            throw new UnusableInputException("A FLAIR shows too little normal grey or white matter");
        }
        Volume even = TissueBiasCorrection.removedFrom(
                raw, List.of(white, grey, normal(raw, Region.INFRATENTORIAL, lesions)));
        double fluidLimit =
                DARKEST_TISSUE * Spread.of(Spread.sample(white), even::get).centre();
        double greyMean = Arrays.stream(Spread.sample(grey))
                .mapToDouble(even::get)
                .filter(value -> value > fluidLimit)
                .average()
                .orElseThrow(() -> new UnusableInputException("The FLAIR shows no grey matter"));
        flair = Volume.of(grid, at -> even.get(at) / greyMean);

        // The outline is left out: it is the brain mask's, and differs between visits.
        Mask brain = Resampling.shrink(scanned.regions(), COARSE_MM).above(0);
        Mask interior = Morphology.erode(brain, 2);
        Volume t1 = scanned.t1();
        flairInMni = side(flair, lesions, interior);
        t1InMni = t1 == null ? null : side(t1, lesions, interior);
    }

    private Mask normal(Volume raw, Region region, Mask lesions) {
        return Mask.of(raw.grid(), at -> regions.get(at) == region.label() && raw.get(at) > 0 && !lesions.get(at));
    }

    private Halfway.Side side(Volume image, Mask lesions, Mask interior) {
        Volume filled = LesionFilling.fill(Resampling.shrink(image, COARSE_MM), lesions, scanned);
        return new Halfway.Side(new Pyramid(filled.movedBy(scanned.flairToMni())), interior);
    }

    public ScannedBrain scanned() {
        return scanned;
    }

    /** Bias-corrected, and with grey matter at a mean of one. */
    public Volume flair() {
        return flair;
    }

    public Region region(int voxel) {
        return Region.of(regions.get(voxel));
    }

    /** White matter outside the visit's lesions. */
    public Mask normalWhiteMatter() {
        return white;
    }

    Halfway.Side filledFlair() {
        return flairInMni;
    }

    Halfway.@Nullable Side filledT1() {
        return t1InMni;
    }
}
