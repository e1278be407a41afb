package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeAssessment;
import org.lesionnode.lesion.DecidedChanges;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.Tracker;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.UpdatedMaps;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Mask;

/** What was decided about the time between two visits, before its lesions are named. */
record Interval(
        DecidedChanges changes,
        MatchedFlairs images,
        Affine earlierToLater,
        ChangeMethod method,
        List<String> warnings,
        List<QualityCheck> checks) {
    UpdatedMaps maps() {
        return changes.maps();
    }

    Interval with(UpdatedMaps revised) {
        return new Interval(changes.with(revised), images, earlierToLater, method, warnings, checks);
    }

    Compared.Done track(VisitRecord earlier, VisitRecord later) {
        UpdatedMaps maps = maps();
        Crop crop = later.crop();
        Mask gone = maps.disappearedAtLater(new Carry(earlier.crop().box(), earlierToLater, crop.box()));
        Tracker.Labels labels =
                new Tracker.Labels(crop.restore(maps.later()), crop.restore(maps.appeared()), crop.restore(gone));

        Tracker.Tracked tracked = Tracker.track(
                earlier.tracks(),
                new Carry(earlier.grid(), earlierToLater, later.grid()),
                labels,
                later.label().key(),
                later.lesions(),
                later.locator().orElseThrow());
        List<TrackedLesion> underEarlierIds = tracked.lesions();
        boolean reported = later.followed() != null;
        if (reported) {
            tracked = ReportedIds.keptIn(tracked, later.tracks());
        }
        List<TrackedLesion> lesions = new ArrayList<>(tracked.lesions());
        LastingDecisions lasting = inherit(earlier.decisions(), underEarlierIds, lesions, later.decisions());
        List<VisitTotals> history = history(earlier, later, tracked.lesions());
        Map<TrackingId, Integer> numbers = LesionNumbers.extended(
                (reported ? later : earlier).numbers(),
                tracked.lesions().stream().map(TrackedLesion::id));
        return new Compared.Done(
                new Change(
                        labels.disappeared(),
                        labels.appeared(),
                        lesions,
                        history,
                        method.alpha(),
                        warnings,
                        numbers,
                        Blob.allIn(crop.restore(maps.possible())),
                        new ChangeAssessment(
                                method.title(),
                                method.knownErrors(),
                                changes.confidencesOf(lesions, crop),
                                lasting.accepted(),
                                checks)),
                later.with(new VisitRecord.Followed(tracked.tracks(), history, numbers, List.of()))
                        .withDecisions(lasting),
                images);
    }

    /** Puts the lesions where readers have put them before, and notes what the later visit hands on under its own ids. */
    private static LastingDecisions inherit(
            LastingDecisions earlier,
            List<TrackedLesion> underEarlierIds,
            List<TrackedLesion> lesions,
            LastingDecisions later) {
        Map<TrackingId, LastingDecisions.Relabel> locations = new HashMap<>();
        Set<TrackingId> redrawn = new HashSet<>();
        Set<TrackingId> accepted = new HashSet<>();
        for (int at = 0; at < lesions.size(); at++) {
            TrackedLesion lesion = lesions.get(at);
            LastingDecisions.Relabel held =
                    earlier.locationOf(underEarlierIds.get(at)).orElse(null);
            if (held != null) {
                lesions.set(at, lesion.in(held.decided()));
                locations.put(lesion.id(), held);
            }
            if (earlier.redrawn().contains(underEarlierIds.get(at).id())) {
                redrawn.add(lesion.id());
            }
            if (earlier.accepted().contains(underEarlierIds.get(at).id())) {
                accepted.add(lesion.id());
            }
        }
        return new LastingDecisions(later.signed(), later.rejected(), locations, redrawn, accepted);
    }

    private static List<VisitTotals> history(VisitRecord earlier, VisitRecord later, List<TrackedLesion> lesions) {
        VisitRecord.Followed before = earlier.followed();
        List<VisitTotals> history = new ArrayList<>(before == null ? List.of() : before.history());
        if (history.size() < 2) {
            VisitTotals first = VisitTotals.first(earlier.label(), lesions);
            history.add(history.isEmpty() ? first.withOwn(earlier.lesions()) : first.withOwnOf(history.remove(0)));
        }
        history.add(VisitTotals.next(later.label(), lesions).withOwn(later.lesions()));
        return history;
    }
}
