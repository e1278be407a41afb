package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.lesion.DecidedChanges;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.lesion.review.InheritedMaps;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;

/** The method of Schmidt et al. (2019), on visits that one model has analysed. It needs no atlas. */
final class LongitudinalComparison {
    private final ChangeMethod method;
    private final AnalysisPool threads;
    private final StageListener listener;

    LongitudinalComparison(ChangeMethod method, AnalysisPool threads, StageListener listener) {
        this.method = method;
        this.threads = threads;
        this.listener = listener;
    }

    Compared compare(VisitRecord prior, VisitRecord current, List<String> warnings) {
        VisitPair pair = align(prior, current);
        return pair.refusal().<Compared>map(Compared.Refused::new).orElseGet(() -> {
            Mask earlierMap = prior.crop().cut(prior.startingMap());
            Interval interval = decide(pair, earlierMap, warnings);
            LastingDecisions lasting = prior.decisions();
            if (lasting.rejected().isEmpty() && lasting.redrawn().isEmpty()) {
                return stage("lesion tracking", () -> interval.track(prior, current));
            }
            Crop crop = current.crop();
            InheritedMaps reviewed = stage(
                    "readers' rulings",
                    () -> InheritedMaps.of(
                            pair.brains(),
                            interval.maps(),
                            new InheritedMaps.ReviewedVisit(
                                    earlierMap,
                                    prior.redrawnVoxels().in(prior.crop()),
                                    lasting.rejected().in(prior.crop())),
                            crop.cut(current.ownMap())));
            VisitRecord revised = current.without(crop.restore(reviewed.repeats()))
                    .withDecisions(current.decisions()
                            .rejecting(VoxelSet.of(reviewed.rejected().voxels().map(crop::inWhole))));
            return stage("lesion tracking", () -> interval.with(reviewed.maps()).track(prior, revised));
        });
    }

    /** Each map is handed forwards through the visits, then backwards, so that a visit ends with one map. */
    Course compareAll(List<VisitRecord> visits) {
        List<Interval> intervals = new ArrayList<>();
        Mask map = visits.get(0).crop().cut(visits.get(0).startingMap());
        for (int at = 1; at < visits.size(); at++) {
            VisitPair pair = align(visits.get(at - 1), visits.get(at));
            String which = "Visits " + at + " and " + (at + 1) + " were not compared. ";
            pair.refusal().ifPresent(reason -> {
                throw new UnusableInputException(which + reason);
            });
            intervals.add(decide(pair, map, List.of()));
            map = intervals.get(at - 1).maps().later();
        }
        // Aligning again costs seconds; keeping every pair's images would cost hundreds of megabytes each.
        for (int at = intervals.size() - 2; at >= 0; at--) {
            Interval interval = intervals.get(at);
            Mask grown = intervals.get(at + 1).maps().earlier();
            if (grown.count() == interval.maps().later().count()) {
                continue;
            }
            VisitPair pair = align(visits.get(at), visits.get(at + 1));
            intervals.set(
                    at,
                    interval.with(stage(
                            "consistent maps",
                            () -> interval.maps()
                                    .withLater(grown, pair.brains(), new Subtraction(pair.brains()), method))));
        }
        return stage("lesion tracking", () -> track(visits, intervals));
    }

    private VisitPair align(VisitRecord earlier, VisitRecord later) {
        return stage("halfway registration", () -> new VisitPair(earlier, later));
    }

    private Interval decide(VisitPair pair, Mask earlierMap, List<String> warnings) {
        Subtraction subtraction = stage("subtraction", () -> new Subtraction(pair.brains()));
        DecidedChanges changes = stage("change labels", () -> pair.decide(subtraction, earlierMap, method));
        List<QualityCheck> checks = pair.checks(subtraction);
        return new Interval(
                changes,
                stage("registered prior", () -> MatchedFlairs.of(pair.brains(), subtraction)),
                pair.brains().earlierToLater(),
                method,
                Stream.concat(warnings.stream(), pair.warnings(subtraction, changes.maps(), checks).stream())
                        .toList(),
                checks);
    }

    private static Course track(List<VisitRecord> visits, List<Interval> intervals) {
        VisitRecord earlier = visits.get(0);
        List<Mask> maps = new ArrayList<>(
                List.of(earlier.crop().restore(intervals.get(0).maps().earlier())));
        List<Course.Step> steps = new ArrayList<>();
        for (Interval interval : intervals) {
            VisitRecord later = visits.get(maps.size());
            Compared.Done done = interval.track(earlier, later);
            maps.add(later.crop().restore(interval.maps().later()));
            steps.add(new Course.Step(done.change(), interval.earlierToLater(), interval.images()));
            earlier = done.current();
        }
        return new Course(maps, steps);
    }

    private <T> T stage(String name, Supplier<T> work) {
        return listener.run(name, () -> threads.run(work));
    }
}
