package org.lesionnode.registration;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** An image at the three resolutions of a linear registration. */
public final class Pyramid {
    enum Level {
        COARSE(6, 3, 3_000, 0.05),
        MEDIUM(3, 1.5, 16_000, 0.02),
        FINE(1.5, 1, 64_000, 0.002);

        final double spacingMm;
        final double sigmaMm;
        final int samples;
        final double toleranceMm;

        Level(double spacingMm, double sigmaMm, int samples, double toleranceMm) {
            this.toleranceMm = toleranceMm;
            this.spacingMm = spacingMm;
            this.sigmaMm = sigmaMm;
            this.samples = samples;
        }
    }

    private final Map<Level, BinnedImage> levels = new EnumMap<>(Level.class);

    public Pyramid(Volume image) {
        for (Level level : Level.values()) {
            levels.put(
                    level, BinnedImage.of(Filters.gaussian(Resampling.shrink(image, level.spacingMm), level.sigmaMm)));
        }
    }

    public Volume coarsest() {
        return at(Level.COARSE).image();
    }

    BinnedImage at(Level level) {
        return Objects.requireNonNull(levels.get(level));
    }
}
