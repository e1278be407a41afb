package org.lesionnode.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;

/**
 * The lesions of one location.
 *
 * @param byStatus absent without a comparison
 */
public record LocationLoad(
        Location location,
        int lesionCount,
        int voxels,
        double volumeMm3,
        Involvement mcDonald,
        @Nullable StatusCounts byStatus) {
    /** Whether a location holds a lesion of 3 mm or more that is no mass (Thompson et al. 2018). */
    public enum Involvement {
        INVOLVED("Involved"),
        /** Only lesions whose location is uncertain are there. */
        UNCERTAIN("Uncertain"),
        NOT_INVOLVED("Not involved"),
        NOT_AN_AREA("Not an area");

        private final String title;

        Involvement(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        public boolean counts() {
            return this == INVOLVED || this == UNCERTAIN;
        }
    }

    static LocationLoad of(Location location, List<ResultLesion> all, double voxelMm3, boolean compared) {
        List<ResultLesion> here =
                all.stream().filter(lesion -> lesion.location() == location).toList();
        Load load = Load.of(here, voxelMm3);
        return new LocationLoad(
                location,
                load.lesionCount(),
                here.stream().mapToInt(ResultLesion::voxels).sum(),
                load.volumeMm3(),
                involvementOf(location, here),
                compared ? StatusCounts.of(here) : null);
    }

    private static Involvement involvementOf(Location location, List<ResultLesion> here) {
        if (!location.isMcDonaldArea()) {
            return Involvement.NOT_AN_AREA;
        }
        List<ResultLesion> counted = here.stream()
                .filter(lesion -> Lesion.isOfMcDonaldSize(lesion.longAxisMm()) && !lesion.mass())
                .toList();
        if (counted.isEmpty()) {
            return Involvement.NOT_INVOLVED;
        }
        return counted.stream().allMatch(ResultLesion::locationUncertain)
                ? Involvement.UNCERTAIN
                : Involvement.INVOLVED;
    }
}
