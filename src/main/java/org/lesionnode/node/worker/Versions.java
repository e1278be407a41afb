package org.lesionnode.node.worker;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.node.queue.Succession;
import org.lesionnode.result.ReissueReason;
import org.lesionnode.result.Result;
import org.lesionnode.result.Signature;
import org.lesionnode.result.Version;

/**
 * Decides which version of its study's result an analysis has given, and whether it bears a signature.
 *
 * @param current absent if the study has no result, or an earlier release issued it
 */
record Versions(
        Succession succession,
        @Nullable Result current,
        @Nullable Correction correction) {
    /** The current result itself, if the new one says the same and nobody has signed it meanwhile. */
    Result issue(Result made, Instant now) {
        Signature signature = signatureOf(made);
        if (signature == null && current != null && current.statement().equals(made.statement())) {
            return current;
        }
        Instant before = current == null ? null : current.version().issued();
        // A series list sorts by this time, and another worker's clock may be ahead.
        Instant issued = now.truncatedTo(ChronoUnit.MILLIS);
        issued = before == null || issued.isAfter(before) ? issued : before.plusMillis(1);
        boolean replaces =
                succession.currentVersion() > 0 || !succession.currentReports().isEmpty();
        Version version = new Version(
                succession.currentVersion() + 1,
                issued,
                replaces ? reasonFor(made, signature != null) : "",
                replaces
                        ? new Version.Replaced(succession.currentVersion(), before, succession.currentReports())
                        : null);
        return made.issuedAs(version, signature, succession.salted() ? issued.toString() : "");
    }

    /** Whether a failed comparison would take the place of a result that has no such fault. */
    boolean wouldDisplaceGoodResult(Result made) {
        return made.comparisonFailed()
                && (current == null ? succession.currentVersion() > 0 : !current.comparisonFailed());
    }

    private @Nullable Signature signatureOf(Result made) {
        Succession.SeenResult seen = succession.signs();
        if (seen == null
                || correction == null
                || !correction.id().equals(made.inputs().decisions())
                || !seen.isBasisOf(made.inputs())) {
            return null;
        }
        // A correction of an earlier release has the name as it is shown, which then stands as the family name.
        return new Signature(
                correction.reader(),
                Objects.requireNonNullElse(
                        correction.personName(), correction.reader().replaceAll("[=^]", " ")),
                seen.version());
    }

    private String reasonFor(Result made, boolean signed) {
        if (succession.currentVersion() == 0) {
            return "The study could now be analysed.";
        }
        return current == null
                ? ReissueReason.afterEarlierRelease(made, signed)
                : ReissueReason.between(current, made, signed);
    }
}
