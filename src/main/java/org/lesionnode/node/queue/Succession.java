package org.lesionnode.node.queue;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.result.Inputs;

/**
 * Where a job's result stands among its study's. The current result's document travels with the images.
 *
 * @param currentVersion 0 if there is none
 * @param currentReports the SR and the PDF of the current result, or the report of a refusal
 * @param signs absent unless the job carries a new sign-off, and the prior is still as the reader saw it
 * @param salted whether UIDs must never repeat, because a destination may have been told to reject them
 */
public record Succession(
        int currentVersion,
        List<SeriesReference> currentReports,
        @Nullable SeenResult signs,
        boolean salted) {
    public static final Succession FIRST = new Succession(0, List.of(), null, false);

    /**
     * What the reader had before them. What is not known of it is empty.
     *
     * @param priorUid empty if they saw no comparison
     */
    public record SeenResult(int version, String basis, String model, List<String> sequences, String priorUid) {
        /** A SEG that came before any result gives the lesions, but no reader has seen a comparison of them. */
        public static final SeenResult NOTHING = new SeenResult(0, "", "", List.of(), "");

        public static SeenResult of(IssuedResult seen) {
            FindingsSummary figures = seen.figures();
            if (figures == null) {
                return new SeenResult(seen.version(), "", "", List.of(), "");
            }
            FindingsSummary.SincePrior change = figures.change();
            return new SeenResult(
                    seen.version(),
                    seen.basis(),
                    figures.model(),
                    figures.sequences(),
                    change == null ? "" : change.priorStudyUid());
        }

        public boolean isBasisOf(Inputs now) {
            return priorUid.equals(now.priorUid())
                    && (basis.isEmpty() || basis.equals(now.basis()))
                    && (model.isEmpty()
                            || (model.equals(now.model().title())
                                    && sequences.equals(now.model().sequences())));
        }
    }
}
