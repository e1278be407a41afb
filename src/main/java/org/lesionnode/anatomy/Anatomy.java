package org.lesionnode.anatomy;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lesionnode.inference.TissueMaps;
import org.lesionnode.registration.Deformation;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * One patient's regions, on the brain's box in MNI space.
 *
 * @param tissues what the tissue network makes of the same brain; lesions are located by it where it is known
 */
public record Anatomy(
        Volume regions, Deformation toTemplate, @Nullable TissueMaps tissues) {
    @Deprecated
    public Anatomy(Volume regions, Deformation toTemplate) {
        this(regions, toTemplate, null);
    }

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
