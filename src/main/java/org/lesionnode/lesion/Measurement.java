package org.lesionnode.lesion;

import org.lesionnode.Internal;

/**
 * One coded figure.
 *
 * @param key its name in flat lists, such as a table's column; it is unique within a result, and never changes
 */
@Internal
public record Measurement(String key, Concept name, double value, Concept unit) {
    public static Measurement count(String key, Concept name, int count) {
        return new Measurement(key, name, count, Concept.NO_UNITS);
    }

    /** A figure of a check, to the tenth that its verdict can show. */
    public static Measurement ofQuality(String key, Concept name, double value, Concept unit) {
        return new Measurement(key, name, Math.round(10 * value) / 10.0, unit);
    }

    public static Measurement volume(String key, Concept name, double volumeMm3) {
        return new Measurement(key, name, volumeMm3, Concept.CUBIC_MILLIMETRE);
    }
}
