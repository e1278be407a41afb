package org.lesionnode.lesion;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lesionnode.Internal;

/**
 * How a comparison was made, and how far it can be trusted.
 *
 * @param method the pack that judged the changes, or the paper whose rule did
 * @param knownErrors as {@link org.lesionnode.lesion.change.ChangeMethod#knownErrors}
 * @param confidences the chance that a lesion's change is real; none for a stable lesion, or by a rule
 * @param accepted the lesions that a reader accepted at an earlier visit
 */
@Internal
public record ChangeAssessment(
        String method,
        String knownErrors,
        Map<TrackingId, Double> confidences,
        Set<TrackingId> accepted,
        List<QualityCheck> checks) {
    public static final ChangeAssessment NONE = new ChangeAssessment("", "", Map.of(), Set.of(), List.of());

    public ChangeAssessment {
        confidences = Map.copyOf(confidences);
        accepted = Set.copyOf(accepted);
        checks = List.copyOf(checks);
    }
}
