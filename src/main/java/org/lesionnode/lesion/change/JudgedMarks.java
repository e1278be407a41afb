package org.lesionnode.lesion.change;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.inference.Calibration;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Volume;

/** Turns the map that the network of change gives for one visit into changes that count, and possible ones. */
final class JudgedMarks {
    private static final double LEAST_FOR_INCREASE = 0.5;

    /** Lesions seldom vanish, so a decrease needs more evidence than an increase. */
    private static final double LEAST_FOR_DECREASE = 0.8;

    private static final double LEAST_FOR_POSSIBLE = 0.2;
    private static final double SMALLEST_POSSIBLE_MM3 = 5;
    private static final int MOST_POSSIBLE = 3;

    private final ChangeMethod.LesionMaps maps;
    private final ChangeEvidence evidence;
    private final double smallestMm3;
    private final Grid grid;

    JudgedMarks(Difference difference, ChangeMethod.LesionMaps maps, double alpha, double smallestMm3) {

        this.maps = maps;
        this.smallestMm3 = smallestMm3;
        evidence = new ChangeEvidence(difference, maps.other(), alpha);
        grid = difference.grid();
    }

    VisitGains of(Mask marked, Volume probability, Calibration calibration, VisitOfPair visit) {
        double least = visit == VisitOfPair.LATER ? LEAST_FOR_INCREASE : LEAST_FOR_DECREASE;
        List<JudgedMark> marks = Components.of(marked).stream()
                .filter(this::liesInTissue)
                .map(voxels -> rated(voxels, probability, calibration))
                .sorted(Comparator.comparingDouble(JudgedMark::confidence).reversed())
                .toList();
        Mask counted = evidence.completed(
                maskOf(marks.stream().filter(mark -> mark.confidence() >= least)), maps.own(), smallestMm3);
        Stream<JudgedMark> possible = marks.stream()
                .filter(mark -> mark.confidence() >= LEAST_FOR_POSSIBLE
                        && mark.voxels().size() * grid.voxelVolumeMm3() >= SMALLEST_POSSIBLE_MM3
                        && mark.voxels().stream().noneMatch(at -> touches(at, counted) || touches(at, maps.other())))
                .limit(MOST_POSSIBLE);
        return new VisitGains(counted, maskOf(possible), marks);
    }

    /** The mark keeps the voxels that pass the voxel test, but its confidence is that of the whole. */
    private JudgedMark rated(int[] voxels, Volume probability, Calibration calibration) {
        DoubleSummaryStatistics values =
                Arrays.stream(voxels).mapToDouble(probability::get).summaryStatistics();
        double volumeMm3 = values.getSum() * grid.voxelVolumeMm3();
        return new JudgedMark(
                Arrays.stream(voxels).filter(evidence::isSignificant).boxed().toList(),
                values.getMax(),
                volumeMm3,
                calibration.confidence(values.getMax(), volumeMm3));
    }

    /** What is CSF at the other visit is flow, or a ventricle's wall that has moved. Outside the brain lie the sinuses. */
    private boolean liesInTissue(int[] mark) {
        long inTissue = Arrays.stream(mark).filter(evidence::isTissue).count();
        return 2 * inTissue > mark.length;
    }

    private boolean touches(int voxel, Mask mask) {
        return mask.get(voxel) || Arrays.stream(Neighbours.of(grid, voxel)).anyMatch(mask::get);
    }

    private Mask maskOf(Stream<JudgedMark> marks) {
        return Mask.ofVoxels(grid, marks.flatMap(mark -> mark.voxels().stream()).mapToInt(Integer::intValue));
    }
}
