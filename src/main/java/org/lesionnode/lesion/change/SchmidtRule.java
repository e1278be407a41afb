package org.lesionnode.lesion.change;

import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

/**
 * Table 4 of Schmidt et al. (2019): a voxel of one visit's map alone has changed if it passes the voxel test.
 *
 * @param smallestMm3 smaller connected changes do not count
 */
public record SchmidtRule(double alpha, double smallestMm3) implements ChangeMethod {
    @Override
    public VisitGains gainsOf(VisitOfPair visit, Subtraction subtraction, LesionMaps maps) {
        Difference difference = subtraction.near(visit, maps.own()::get);
        Grid grid = difference.grid();
        ChangeEvidence evidence = new ChangeEvidence(difference, maps.other(), alpha);
        Mask counted = evidence.largeEnough(maps.own().voxels().filter(evidence::isSignificant), smallestMm3);
        return new VisitGains(counted, Mask.ofVoxels(grid, IntStream.empty()), List.of());
    }

    @Override
    public String title() {
        return "Schmidt et al. 2019";
    }

    @Override
    public String knownErrors() {
        return "What the paper's rule misses and marks falsely has not been measured.";
    }
}
