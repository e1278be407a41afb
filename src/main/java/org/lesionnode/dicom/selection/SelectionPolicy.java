package org.lesionnode.dicom.selection;

import java.util.Comparator;
import java.util.Map;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.series.Protocol;

/**
 * A site's rules by their line numbers, and the series that its model packs want. The first rule that applies decides;
 * where none does, the timing does.
 */
public record SelectionPolicy(Map<Integer, SelectionRule> byLine, WantedSeries wanted) {
    Classification classify(Protocol protocol) {
        Classification found = byRuleOrTiming(protocol);
        return found.contrast() == Contrast.T2 && !wanted.t2()
                ? new Classification(Contrast.OTHER, found.basis(), found.reason())
                : found;
    }

    private Classification byRuleOrTiming(Protocol protocol) {
        // No rule makes a FLAIR of a CT, or of our own segmentation.
        return byLine.entrySet().stream()
                .sorted(Comparator.comparing(rule -> !rule.getValue().isByHand()))
                .filter(rule -> protocol.text("Modality").equals("MR")
                        && rule.getValue().appliesTo(protocol))
                .map(rule -> rule.getValue().classification(rule.getKey()))
                .findFirst()
                .orElseGet(() -> ContrastClassifier.classify(protocol));
    }
}
