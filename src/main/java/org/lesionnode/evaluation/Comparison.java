package org.lesionnode.evaluation;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The lesions of a reference and of a prediction, each matched against the other mask. */
public record Comparison(List<Match> truth, List<Match> predicted, SurfaceDistances distances) {
    private static final double MARKED_ABOVE = 0.5;
    private static final double SAME_PLACE_MM = 0.1;

    public Comparison {
        truth = List.copyOf(truth);
        predicted = List.copyOf(predicted);
    }

    /** The masks must have the same voxels, in any axis order. A voxel is marked when its value is above a half. */
    public static Comparison of(Volume truth, Volume prediction) {
        requireSameVoxels(truth.grid(), prediction.grid());
        Volume aligned = Resampling.nearest(prediction, truth.grid());
        Mask inTruth = truth.above(MARKED_ABOVE);
        Mask inPrediction = aligned.above(MARKED_ABOVE);
        List<int[]> trueLesions = Components.of(inTruth);
        List<int[]> predictedLesions = Components.of(inPrediction);
        return new Comparison(
                Match.of(truth, trueLesions, predictedLesions),
                Match.of(aligned, predictedLesions, trueLesions),
                SurfaceDistances.between(inTruth, inPrediction));
    }

    /** Some of the lesions. Each is still matched against the whole of the other mask. */
    public Comparison only(Predicate<Match> isWanted) {
        return new Comparison(
                truth.stream().filter(isWanted).toList(),
                predicted.stream().filter(isWanted).toList(),
                SurfaceDistances.UNDEFINED);
    }

    private static void requireSameVoxels(Grid one, Grid other) {
        boolean sameCorners = one.corners().stream()
                .allMatch(mine -> other.corners().stream().anyMatch(its -> mine.distanceTo(its) < SAME_PLACE_MM));
        if (!sameCorners || !sortedSizes(one).equals(sortedSizes(other))) {
            throw new UnusableInputException(
                    "The truth and the prediction lie on different grids; resample one onto the other's");
        }
    }

    private static List<Integer> sortedSizes(Grid grid) {
        return IntStream.range(0, 3).map(grid::size).sorted().boxed().toList();
    }
}
