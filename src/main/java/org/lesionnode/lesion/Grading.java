package org.lesionnode.lesion;

import java.util.List;
import java.util.Map;
import org.lesionnode.Internal;

/**
 * How sure the networks are.
 *
 * @param possible what they suspect but do not assert, largest first
 * @param confidences of lesions and possible lesions, from 0 to 1; empty when the model pack has no calibration
 */
@Internal
public record Grading(List<Blob> possible, Map<Blob, Double> confidences) {
    public static final Grading NONE = new Grading(List.of(), Map.of());

    public Grading {
        possible = List.copyOf(possible);
        confidences = Map.copyOf(confidences);
    }

    public List<Lesion> withConfidences(List<Lesion> lesions) {
        return lesions.stream()
                .map(lesion -> lesion.withConfidence(confidences.get(lesion.blob())))
                .toList();
    }
}
