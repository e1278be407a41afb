package org.lesionnode.dicom;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.Recognition.Basis;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.volume.UnusableInputException;

/** A site's own rules for telling series apart. The first that applies decides; where none does, the physics does. */
public final class SelectionRules {
    public static final SelectionRules NONE = parse(List.of());

    private final Map<Integer, SelectionRule> byLine;
    private final WantedSeries wanted;

    private SelectionRules(Map<Integer, SelectionRule> byLine, WantedSeries wanted) {
        this.wanted = wanted;
        this.byLine = byLine;
    }

    /**
     * One rule a line; blank lines and those that begin with # are passed over.
     *
     * @throws UnusableInputException naming the rule and its fault
     */
    public static SelectionRules parse(List<String> lines) {
        Map<Integer, SelectionRule> byLine = new LinkedHashMap<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).strip();
            try {
                if (!line.isEmpty() && !line.startsWith("#")) {
                    byLine.put(number, SelectionRule.parse(line));
                }
            } catch (UnusableInputException fault) {
                throw new UnusableInputException("Series rule " + number + ": " + fault.getMessage(), fault);
            }
        }
        return new SelectionRules(byLine, WantedSeries.USUAL);
    }

    /** The same rules, for model packs that want these series. */
    public SelectionRules wanting(WantedSeries series) {
        return new SelectionRules(byLine, series);
    }

    WantedSeries wanted() {
        return wanted;
    }

    Recognition recognise(Protocol protocol) {
        Recognition found = byRuleOrPhysics(protocol);
        return found.weighting() == Weighting.T2 && !wanted.t2()
                ? new Recognition(Weighting.OTHER, found.basis(), found.reason())
                : found;
    }

    private Recognition byRuleOrPhysics(Protocol protocol) {
        // No rule makes a FLAIR of a CT, or of our own segmentation.
        return byLine.entrySet().stream()
                .filter(rule -> protocol.text("Modality").equals("MR")
                        && rule.getValue().appliesTo(protocol))
                .map(rule ->
                        new Recognition(rule.getValue().weighting(), Basis.SITE_RULE, "site rule " + rule.getKey()))
                .findFirst()
                .orElseGet(() -> Physics.recognise(protocol));
    }
}
