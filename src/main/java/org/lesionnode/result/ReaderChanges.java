package org.lesionnode.result;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.lesionnode.lesion.review.DecidedLesions;

/**
 * What readers' decisions have changed. To accept a lesion changes nothing, and is not counted.
 *
 * @param modelLesions all that the networks and the comparison found, the resolved ones included
 * @param earlier how many of the changes were made before the last sign-off
 */
public record ReaderChanges(
        boolean corrected,
        int modelLesions,
        int rejected,
        int redrawn,
        int added,
        int relabelled,
        int statusChanged,
        int merged,
        int earlier) {
    /** The time is that of the last sign-off. */
    public static ReaderChanges of(DecidedLesions decided, String time) {
        List<DecidedLesions.Amendment> all = decided.amendments();
        ToIntFunction<DecidedLesions.Effect> count = effect ->
                (int) all.stream().filter(each -> each.effect() == effect).count();
        return new ReaderChanges(
                !all.isEmpty(),
                (int) decided.candidates().stream()
                        .filter(each -> each.origin().counts())
                        .count(),
                count.applyAsInt(DecidedLesions.Effect.REJECTED),
                count.applyAsInt(DecidedLesions.Effect.REDRAWN),
                count.applyAsInt(DecidedLesions.Effect.ADDED),
                count.applyAsInt(DecidedLesions.Effect.RELABELLED),
                count.applyAsInt(DecidedLesions.Effect.STATUS_CHANGED),
                count.applyAsInt(DecidedLesions.Effect.MERGED),
                (int) all.stream().filter(each -> !each.time().equals(time)).count());
    }

    public int total() {
        return rejected + redrawn + added + relabelled + statusChanged + merged;
    }

    /** Whether the reader who signed last has made any of them. */
    public boolean bySigner() {
        return total() > earlier;
    }

    /** Such as "2 rejected and 1 added"; empty if nothing has changed. */
    public String inWords() {
        List<String> parts = Stream.of(
                        rejected + " rejected",
                        added + " added",
                        redrawn + " redrawn",
                        relabelled + " given another location",
                        statusChanged + " given another status",
                        merged + " merged with another lesion")
                .filter(part -> !part.startsWith("0"))
                .toList();
        return parts.isEmpty() ? "" : Words.listed(parts);
    }
}
