package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.Tracker;
import org.lesionnode.lesion.TrackingId;

/** A tracking id that a visit's report has given out stays, even when a prior comes late or is changed. */
final class ReportedIds {
    private ReportedIds() {}

    /** A lesion that gives up the prior's id lists it among its merged ones, which still links the two reports. */
    static Tracker.Tracked keptIn(Tracker.Tracked tracked, List<Track> reported) {
        Map<Integer, TrackingId> byVoxel = new HashMap<>();
        reported.forEach(track -> track.voxels().forEach(voxel -> byVoxel.put(voxel, track.id())));
        Set<TrackingId> taken = tracked.lesions().stream()
                .flatMap(lesion -> Stream.concat(Stream.of(lesion.id()), lesion.mergedIds().stream()))
                .collect(Collectors.toCollection(HashSet::new));
        Map<TrackingId, TrackingId> renamed = new HashMap<>();
        for (TrackedLesion lesion : tracked.lesions()) {
            Map<TrackingId, Long> counts = lesion.voxels()
                    .filter(byVoxel::containsKey)
                    .mapToObj(byVoxel::get)
                    .collect(Collectors.groupingBy(id -> id, LinkedHashMap::new, Collectors.counting()));
            // A resolved lesion leaves no track, so the next analysis could not give it the reported id again.
            if (!counts.containsKey(lesion.id()) && lesion.status() != ChangeStatus.RESOLVED) {
                counts.entrySet().stream()
                        .filter(entry -> !taken.contains(entry.getKey()))
                        .max(Map.Entry.comparingByValue())
                        .ifPresent(most -> {
                            taken.add(most.getKey());
                            renamed.put(lesion.id(), most.getKey());
                        });
            }
        }
        return new Tracker.Tracked(
                tracked.lesions().stream()
                        .map(lesion -> under(renamed.getOrDefault(lesion.id(), lesion.id()), lesion))
                        .toList(),
                tracked.tracks().stream()
                        .map(track -> new Track(renamed.getOrDefault(track.id(), track.id()), track.voxels()))
                        .toList());
    }

    private static TrackedLesion under(TrackingId id, TrackedLesion lesion) {
        List<TrackingId> merged = new ArrayList<>(lesion.mergedIds());
        if (!id.equals(lesion.id()) && lesion.status() != ChangeStatus.NEW) {
            merged.add(lesion.id());
        }
        return new TrackedLesion(
                id,
                merged,
                lesion.lesionNumbers(),
                lesion.pieces(),
                lesion.location(),
                lesion.side(),
                lesion.disappearedMm3(),
                lesion.keptMm3(),
                lesion.appearedMm3(),
                lesion.locationUncertain());
    }
}
