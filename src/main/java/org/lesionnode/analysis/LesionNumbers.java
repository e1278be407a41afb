package org.lesionnode.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackingId;

/** The numbers of a patient's lesions. A lesion keeps its number, and that of a resolved one is never given again. */
final class LesionNumbers {
    private LesionNumbers() {}

    /** The first visit's lesions keep the numbers of its own report. The tracks come oldest id first. */
    static Map<TrackingId, Integer> first(List<Track> tracks) {
        Map<TrackingId, Integer> numbers = new LinkedHashMap<>();
        tracks.stream()
                .map(Track::id)
                .takeWhile(id -> id.visit().equals(tracks.get(0).id().visit()))
                .forEach(id -> numbers.put(id, id.number()));
        return extended(numbers, tracks.stream().map(Track::id));
    }

    static Map<TrackingId, Integer> extended(Map<TrackingId, Integer> known, Stream<TrackingId> ids) {
        Map<TrackingId, Integer> numbers = new LinkedHashMap<>(known);
        int last = known.values().stream().reduce(0, Math::max);
        for (TrackingId id : ids.toList()) {
            if (!numbers.containsKey(id)) {
                numbers.put(id, ++last);
            }
        }
        return numbers;
    }
}
