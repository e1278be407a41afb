package org.lesionnode.lesion.review;

import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;

/** Where a lesion lies. */
public record LesionSite(
        Location location,
        boolean uncertain,
        Side side,
        @Nullable Cortical cortical) {
    static LesionSite of(Lesion lesion) {
        return new LesionSite(lesion.location(), lesion.locationUncertain(), lesion.side(), lesion.cortical());
    }

    LesionSite in(Location decided) {
        return new LesionSite(
                decided, false, side, decided == location || decided == Location.JUXTACORTICAL ? cortical : null);
    }
}
