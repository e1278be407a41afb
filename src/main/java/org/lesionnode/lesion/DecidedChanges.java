package org.lesionnode.lesion;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.lesion.change.JudgedMark;
import org.lesionnode.lesion.change.VisitGains;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Mask;

/**
 * What a method finds between two visits.
 *
 * @param increases a network's marks, on the grid of the later visit's prepared FLAIR
 * @param decreases the same, carried to that grid
 */
@Internal
public record DecidedChanges(UpdatedMaps maps, List<JudgedMark> increases, List<JudgedMark> decreases) {
    /** Each map lies on the grid of its visit's prepared FLAIR. */
    public static DecidedChanges of(
            BrainPair pair,
            Subtraction subtraction,
            UpdatedMaps.Initial then,
            UpdatedMaps.Initial now,
            ChangeMethod method) {
        Mask earlier = then.map();
        Mask later = now.map();
        Carry forth = UpdatedMaps.forth(pair);
        VisitGains lost = method.gainsOf(
                VisitOfPair.EARLIER,
                subtraction,
                new ChangeMethod.LesionMaps(earlier, UpdatedMaps.back(pair).of(later), then.belief()));
        VisitGains gained = method.gainsOf(
                VisitOfPair.LATER, subtraction, new ChangeMethod.LesionMaps(later, forth.of(earlier), now.belief()));
        return new DecidedChanges(
                UpdatedMaps.of(pair, earlier, later, lost.counted(), gained.counted(), gained.possible()),
                gained.marks(),
                lost.marks().stream().map(mark -> mark.carried(forth)).toList());
    }

    public DecidedChanges with(UpdatedMaps revised) {
        return new DecidedChanges(revised, increases, decreases);
    }

    /** Of each lesion that has changed, by its surest mark in that direction. The crop leads to the lesions' grid. */
    public Map<TrackingId, Double> confidencesOf(List<TrackedLesion> lesions, Crop crop) {
        Map<TrackingId, Double> confidences = new HashMap<>();
        for (TrackedLesion lesion : lesions) {
            List<JudgedMark> marks =
                    switch (lesion.status()) {
                        case NEW, ENLARGED -> increases;
                        case SHRUNK, RESOLVED -> decreases;
                        case STABLE -> List.of();
                    };
            Set<Integer> voxels = lesion.voxels().map(crop::inBox).boxed().collect(Collectors.toSet());
            marks.stream()
                    .filter(mark -> mark.voxels().stream().anyMatch(voxels::contains))
                    .forEach(mark -> confidences.merge(lesion.id(), mark.confidence(), Math::max));
        }
        return confidences;
    }
}
