package org.lesionnode.dicom;

import java.util.List;
import java.util.Map;
import org.lesionnode.analysis.WantedSeries;
import org.lesionnode.dicom.selection.SelectionPolicy;
import org.lesionnode.dicom.selection.SelectionRule;
import org.lesionnode.volume.UnusableInputException;

/** A site's own rules for telling series apart. The first that applies decides; where none does, the timing does. */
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
        return new SelectionRules(SelectionRule.byLine(lines), WantedSeries.USUAL);
    }

    /** The same rules, for model packs that want these series. */
    public SelectionRules wanting(WantedSeries series) {
        return new SelectionRules(byLine, series);
    }

    SelectionPolicy policy() {
        return new SelectionPolicy(byLine, wanted);
    }
}
