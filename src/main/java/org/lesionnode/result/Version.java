package org.lesionnode.result;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.SeriesReference;

/**
 * A result's place among those of its study.
 *
 * @param issued absent outside a node, whose commands write the same bytes each time
 * @param reason why it replaces the last, in sentences; empty for the first
 */
public record Version(
        int number,
        @Nullable Instant issued,
        String reason,
        @Nullable Replaced replaces) {
    public static final Version NOT_ISSUED = new Version(1, null, "", null);

    /**
     * What was the study's report until then.
     *
     * @param number 0 for a report that the study was not analysed
     * @param issued absent if an earlier release issued it
     * @param documents its SR and its PDF, as far as they were made
     */
    public record Replaced(int number, @Nullable Instant issued, List<SeriesReference> documents) {}
}
