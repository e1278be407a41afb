package org.lesionnode.lesion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Mask;

/**
 * Passes tracking ids from one visit to the next. Ids belong to voxels, so a lesion that has merged into another has its
 * id back if they part; the pieces of a lesion that splits share one id, and stay one tracked lesion.
 */
public final class Tracker {
    /** The tracks are the later visit's, oldest id first. */
    public record Tracked(List<TrackedLesion> lesions, List<Track> tracks) {}

    /** The later visit's lesion map, what of it has appeared, and what has disappeared beside it, on its whole grid. */
    public record Labels(Mask now, Mask appeared, Mask disappeared) {}

    private record Claim(int track, double share) {}

    private final Labels labels;
    private final String visitKey;
    private final List<Lesion> own;
    /** The earlier visit's ids, then those that are given now. A track is known by its place here. */
    private final List<TrackingId> ids = new ArrayList<>();

    private final Map<Integer, Claim> claims = new HashMap<>();
    private final Map<Integer, Lesion> ownByVoxel = new HashMap<>();

    private Tracker(List<Track> earlier, Carry toLater, Labels labels, String visitKey, List<Lesion> own) {
        this.labels = labels;
        this.visitKey = visitKey;
        this.own = own;
        own.forEach(lesion -> lesion.blob().voxels().forEach(voxel -> ownByVoxel.put(voxel, lesion)));
        for (Track track : earlier) {
            int place = ids.size();
            ids.add(track.id());
            toLater.coverage(track.voxels()).forEach((voxel, share) -> {
                if (!labels.appeared.get(voxel)) {
                    claims.merge(voxel, new Claim(place, share), (old, next) -> next.share > old.share ? next : old);
                }
            });
        }
    }

    /**
     * Names and measures the lesions of two visits.
     *
     * @param earlier the earlier visit's tracks, oldest id first
     * @param own the later visit's own lesions, which lie inside its map
     * @param locate gives a location and a side to what is none of those
     */
    public static Tracked track(
            List<Track> earlier,
            Carry toLater,
            Labels labels,
            String visitKey,
            List<Lesion> own,
            Function<Blob, Lesion> locate) {
        return new Tracker(earlier, toLater, labels, visitKey, own).track(locate);
    }

    private Tracked track(Function<Blob, Lesion> locate) {
        Map<Integer, List<Blob>> piecesByTrack = new LinkedHashMap<>();
        for (Blob piece : Blob.allIn(labels.now.or(labels.disappeared))) {
            piecesByTrack
                    .computeIfAbsent(trackOf(piece), track -> new ArrayList<>())
                    .add(piece);
        }
        Set<Integer> accountedFor = new HashSet<>(piecesByTrack.keySet());
        Map<Integer, List<Integer>> voxelsByTrack = new TreeMap<>();
        List<TrackedLesion> lesions = new ArrayList<>();
        piecesByTrack.forEach((track, pieces) -> {
            List<TrackingId> merged = claimedVoxels(pieces).keySet().stream()
                    .filter(accountedFor::add)
                    .map(ids::get)
                    .toList();
            lesions.add(describe(ids.get(track), merged, pieces, locate));
            pieces.stream()
                    .flatMapToInt(Blob::voxels)
                    .filter(labels.now::get)
                    .forEach(voxel -> voxelsByTrack
                            .computeIfAbsent(
                                    claims.getOrDefault(voxel, new Claim(track, 0)).track, key -> new ArrayList<>())
                            .add(voxel));
        });
        lesions.sort(Comparator.comparing(TrackedLesion::status)
                .thenComparingDouble(lesion -> -lesion.volumeThenMm3() - lesion.appearedMm3()));
        List<Track> tracks = voxelsByTrack.entrySet().stream()
                .map(entry -> new Track(
                        ids.get(entry.getKey()), entry.getValue().stream().mapToInt(Integer::intValue)))
                .toList();
        return new Tracked(lesions, tracks);
    }

    // The oldest of the large parts leads. The largest alone would let noise swap the ids of two equal parts.
    private int trackOf(Blob piece) {
        Map<Integer, Integer> counts = claimedVoxels(List.of(piece));
        if (counts.isEmpty()) {
            ids.add(freshId(piece));
            return ids.size() - 1;
        }
        int most = Collections.max(counts.values());
        return counts.entrySet().stream()
                .filter(entry -> 2 * entry.getValue() >= most)
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    private Map<Integer, Integer> claimedVoxels(List<Blob> pieces) {
        Map<Integer, Integer> counts = new TreeMap<>();
        pieces.stream().flatMapToInt(Blob::voxels).forEach(voxel -> {
            Claim claim = claims.get(voxel);
            if (claim != null) {
                counts.merge(claim.track, 1, Integer::sum);
            }
        });
        return counts;
    }

    private TrackingId freshId(Blob piece) {
        List<Lesion> inside = ownIn(List.of(piece));
        int spare = own.stream().mapToInt(Lesion::number).max().orElse(0) + 1;
        TrackingId id = new TrackingId(
                visitKey, inside.isEmpty() ? spare : inside.get(0).number());
        while (ids.contains(id)) {
            id = new TrackingId(visitKey, spare++);
        }
        return id;
    }

    private List<Lesion> ownIn(List<Blob> pieces) {
        return List.copyOf(pieces.stream()
                .flatMapToInt(Blob::voxels)
                .filter(ownByVoxel::containsKey)
                .mapToObj(ownByVoxel::get)
                .collect(Collectors.toMap(Lesion::number, lesion -> lesion, (one, same) -> one, TreeMap::new))
                .values());
    }

    private TrackedLesion describe(
            TrackingId id, List<TrackingId> merged, List<Blob> pieces, Function<Blob, Lesion> locate) {
        List<Lesion> inside = ownIn(pieces);
        Lesion placed = inside.isEmpty() ? locate.apply(pieces.get(0)) : inside.get(0);
        return new TrackedLesion(
                id,
                merged,
                inside.stream().map(Lesion::number).toList(),
                pieces,
                placed.location(),
                placed.side(),
                volumeMm3(pieces, labels.disappeared::get),
                volumeMm3(pieces, voxel -> labels.now.get(voxel) && !labels.appeared.get(voxel)),
                volumeMm3(pieces, labels.appeared::get),
                inside.isEmpty() || placed.locationUncertain());
    }

    private double volumeMm3(List<Blob> pieces, IntPredicate isCounted) {
        return pieces.stream().flatMapToInt(Blob::voxels).filter(isCounted).count()
                * labels.now.grid().voxelVolumeMm3();
    }
}
