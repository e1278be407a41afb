package org.lesionnode.lesion;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * Which of the brain's areas a study's lesions involve, by the McDonald criteria of 2024. A false area can start a
 * diagnosis, so an area counts only on a lesion that is sure.
 */
@Internal
public final class McDonaldRule {
    /**
     * In three healthy people, three of four false areas rested on lesions below this confidence. In nine patients, one
     * of 17 areas did.
     */
    private static final double GOOD_CONFIDENCE = 0.6;

    // Many healthy people have a few specks of this size.
    private static final int MOST_SPECKS = 4;
    private static final double LONGEST_SPECK_MM = 6;

    /** How well a location's lesions support it as an area. A later constant is stronger. */
    public enum Support {
        NONE,
        /** The area does not count. */
        LOW_CONFIDENCE,
        UNCERTAIN_LOCATION,
        FIRM
    }

    /**
     * A lesion that is there now.
     *
     * @param sure whether it has a good confidence, or a reader has accepted it
     * @param notable whether it is new or enlarged, or a reader has accepted it, so that it is no mere speck
     */
    public record AreaLesion(
            Location location,
            boolean locationUncertain,
            double longAxisMm,
            boolean mass,
            boolean sure,
            boolean notable) {}

    private final List<AreaLesion> lesions;

    public McDonaldRule(List<AreaLesion> lesions) {
        this.lesions = List.copyOf(lesions);
    }

    /** A rule, or a pack without a calibration, gives no confidence, and all that it marks counts. */
    public static boolean isGood(@Nullable Double confidence) {
        return confidence == null || Math.round(100 * confidence) >= 100 * GOOD_CONFIDENCE;
    }

    public static boolean isSpeck(double longAxisMm) {
        return longAxisMm < LONGEST_SPECK_MM;
    }

    /** Whether the study shows nothing but a few small specks. */
    public boolean isNonSpecific() {
        return !lesions.isEmpty()
                && lesions.size() <= MOST_SPECKS
                && lesions.stream().allMatch(lesion -> isSpeck(lesion.longAxisMm) && !lesion.notable);
    }

    public Support supportFor(Location location) {
        return lesions.stream()
                .filter(lesion -> lesion.location == location && location.isMcDonaldArea())
                .filter(lesion -> Lesion.isOfMcDonaldSize(lesion.longAxisMm) && !lesion.mass)
                .map(this::supportBy)
                .max(Comparator.naturalOrder())
                .orElse(Support.NONE);
    }

    private Support supportBy(AreaLesion lesion) {
        if (!lesion.sure || isNonSpecific()) {
            return Support.LOW_CONFIDENCE;
        }
        return lesion.locationUncertain ? Support.UNCERTAIN_LOCATION : Support.FIRM;
    }
}
