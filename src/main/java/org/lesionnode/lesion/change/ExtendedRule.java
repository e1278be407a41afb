package org.lesionnode.lesion.change;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * The paper's rule with the additions of {@link ChangeRule}.
 *
 * @param smallestMm3 smaller connected changes do not count
 */
public record ExtendedRule(double alpha, double smallestMm3) implements ChangeMethod {
    @Override
    public VisitGains gainsOf(VisitOfPair visit, Subtraction subtraction, LesionMaps maps) {
        ChangeRule rule = new ChangeRule(subtraction.at(visit), maps.own(), maps.other(), alpha, smallestMm3);
        Volume percent = maps.percent();
        Mask counted = percent == null ? rule.inMap() : rule.inAndBeyondMap(percent);
        Mask possible = percent == null || visit == VisitOfPair.EARLIER
                ? Mask.ofVoxels(counted.grid(), IntStream.empty())
                : rule.possible(percent, counted);
        return new VisitGains(counted, possible, List.of());
    }

    @Override
    public String title() {
        return "Schmidt et al. 2019, with additions";
    }

    @Override
    public String knownErrors() {
        return "";
    }
}
