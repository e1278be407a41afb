package org.lesionnode.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Says why a result replaces the one before, by what differs between their inputs. */
public final class ReissueReason {
    private ReissueReason() {}

    public static String between(Result before, Result now, boolean signed) {
        if (signed) {
            return ofSignOff(now);
        }
        Inputs old = before.inputs();
        Inputs inputs = now.inputs();
        List<String> reasons = new ArrayList<>();
        if (!old.images().equals(inputs.images())) {
            reasons.add(
                    old.series().equals(inputs.series())
                            ? "The study's images or identifiers have changed."
                            : "Other series were analysed: "
                                    + Words.listed(inputs.series().stream()
                                            .map(Inputs.InputSeries::title)
                                            .toList()) + ".");
        }
        if (!old.model().title().equals(inputs.model().title())
                || !old.model().fingerprint().equals(inputs.model().fingerprint())) {
            reasons.add("The study was analysed with another model, release or setting.");
        }
        ofPrior(before, now, reasons.isEmpty()).ifPresent(reasons::add);
        if (inputs.decisions() != null && !inputs.decisions().equals(old.decisions())) {
            reasons.add("A reader's decisions were applied.");
        }
        return reasons.isEmpty() ? "The study was analysed again." : String.join(" ", reasons);
    }

    /** For the successor of a result that an earlier release has issued, whose inputs are not on record. */
    public static String afterEarlierRelease(Result now, boolean signed) {
        return signed ? ofSignOff(now) : "The study was analysed again, by a later release.";
    }

    private static String ofSignOff(Result now) {
        ReaderChanges changes = now.readerChanges();
        return changes != null && changes.bySigner()
                ? "A reader has corrected and signed the result."
                : "A reader has signed the result.";
    }

    private static Optional<String> ofPrior(Result before, Result now, boolean sameAnalysis) {
        Inputs.PriorResult old = before.inputs().prior();
        Inputs.PriorResult prior = now.inputs().prior();
        if (prior == null) {
            return Optional.ofNullable(old)
                    .map(gone -> "It is no longer compared with the study of " + gone.date() + ".");
        }
        if (old == null || !old.studyUid().equals(prior.studyUid())) {
            return Optional.of("It is now compared with the study of " + prior.date() + ".");
        }
        boolean sameDecisions =
                Objects.equals(before.inputs().decisions(), now.inputs().decisions());
        boolean changed = !Objects.equals(old.version(), prior.version())
                || (sameAnalysis && sameDecisions && !Objects.equals(before.comparison(), now.comparison()));
        return changed
                ? Optional.of("The result of the prior study of " + prior.date() + " has changed.")
                : Optional.empty();
    }
}
