package org.lesionnode.lesion;

import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * A located lesion. Numbers start at 1 with the largest, and are the same in every report.
 *
 * @param cortical absent when it spares the cortex, or the model pack does not look for cortical lesions
 * @param locationUncertain whether the scan leaves room for another location
 * @param confidence the chance that a rater marks it too; absent when the model pack has no calibration
 */
public record Lesion(
        int number,
        Blob blob,
        Location location,
        Side side,
        @Nullable Cortical cortical,
        boolean locationUncertain,
        @Nullable Double confidence) {
    private static final double MCDONALD_LONG_AXIS_MM = 3;

    @Deprecated
    public Lesion(int number, Blob blob, Location location, Side side) {
        this(number, blob, location, side, null);
    }

    @Deprecated
    public Lesion(int number, Blob blob, Location location, Side side, @Nullable Cortical cortical) {
        this(number, blob, location, side, cortical, false, null);
    }

    @Internal
    public Lesion numbered(int anew) {
        return new Lesion(anew, blob, location, side, cortical, locationUncertain, confidence);
    }

    Lesion withConfidence(@Nullable Double known) {
        return new Lesion(number, blob, location, side, cortical, locationUncertain, known);
    }

    public double volumeMm3() {
        return blob.volumeMm3();
    }

    public double longAxisMm() {
        return blob.longAxisMm();
    }

    /** Whether it is long enough for the McDonald criteria, judged on the tenths of a millimetre that reports show. */
    public boolean reachesMcDonaldSize() {
        return isOfMcDonaldSize(longAxisMm());
    }

    @Internal
    public static boolean isOfMcDonaldSize(double longAxisMm) {
        return Math.round(longAxisMm * 10) >= MCDONALD_LONG_AXIS_MM * 10;
    }
}
