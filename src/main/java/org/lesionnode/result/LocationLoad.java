package org.lesionnode.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.McDonaldRule;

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
    /** As {@link McDonaldRule} finds it. */
    public enum Involvement {
        INVOLVED("Involved"),
        /** Only lesions whose location is uncertain are there. */
        UNCERTAIN("Uncertain"),
        /** Only lesions of low confidence are there, or non-specific specks. It does not count. */
        LOW_CONFIDENCE("Low confidence"),
        NOT_INVOLVED("Not involved"),
        NOT_AN_AREA("Not an area"),
        /** The site has turned the areas off. */
        NOT_ASSESSED("");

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

    static LocationLoad of(
            Location location, List<ResultLesion> all, double voxelMm3, boolean compared, @Nullable McDonaldRule rule) {
        List<ResultLesion> here =
                all.stream().filter(lesion -> lesion.location() == location).toList();
        Load load = Load.of(here, voxelMm3);
        return new LocationLoad(
                location,
                load.lesionCount(),
                here.stream().mapToInt(ResultLesion::voxels).sum(),
                load.volumeMm3(),
                rule == null ? Involvement.NOT_ASSESSED : involvementOf(location, rule),
                compared ? StatusCounts.of(here) : null);
    }

    private static Involvement involvementOf(Location location, McDonaldRule rule) {
        return switch (rule.supportFor(location)) {
            case FIRM -> Involvement.INVOLVED;
            case UNCERTAIN_LOCATION -> Involvement.UNCERTAIN;
            case LOW_CONFIDENCE -> Involvement.LOW_CONFIDENCE;
            case NONE -> location.isMcDonaldArea() ? Involvement.NOT_INVOLVED : Involvement.NOT_AN_AREA;
        };
    }
}
