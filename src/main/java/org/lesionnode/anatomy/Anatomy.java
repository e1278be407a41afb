package org.lesionnode.anatomy;

import java.util.function.Predicate;
import org.lesionnode.registration.Deformation;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/** One patient's regions, on the brain's box in MNI space. */
public record Anatomy(Volume regions, Deformation toTemplate) {
    public Grid grid() {
        return regions.grid();
    }

    public Region region(int index) {
        return Region.of(regions.get(index));
    }

    public Mask mask(Predicate<Region> isWanted) {
        return Mask.of(grid(), index -> isWanted.test(region(index)));
    }

    public boolean isLeft(int index) {
        return toTemplate.destination(index).x() < 0;
    }
}
