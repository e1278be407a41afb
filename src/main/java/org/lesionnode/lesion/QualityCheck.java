package org.lesionnode.lesion;

import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * One thing that was checked about a visit's images.
 *
 * @param verdict a plain sentence; that of a failed check is among the warnings too
 * @param measurement the figure that it rests on; absent for a check without one
 */
public record QualityCheck(
        String name,
        boolean passed,
        String verdict,
        @Nullable Measurement measurement) {
    /** One without a figure. */
    public QualityCheck(String name, boolean passed, String verdict) {
        this(name, passed, verdict, null);
    }

    /** The verdict is the finding, and what follows from it if the check has failed. Neither ends in a full stop. */
    @Internal
    public static QualityCheck measured(
            String name, boolean passed, String finding, String consequence, Measurement figure) {
        return new QualityCheck(name, passed, finding + (passed ? "." : ": " + consequence + "."), figure);
    }
}
