package org.lesionnode.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.lesionnode.Internal;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.DecidedLesion;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.lesion.review.LesionExtent;
import org.lesionnode.lesion.review.VoxelSet;

/** Writes a reader's decisions into a visit's record, from which the next comparison starts. */
@Internal
public final class DecidedRecord {
    private DecidedRecord() {}

    /** If the reader has changed nothing, the record keeps its digest, and no later study is analysed again. */
    public static VisitRecord of(VisitRecord found, DecidedLesions decided) {
        LastingDecisions lasting = found.decisions().after(decided, found.grid());
        if (decided.amendments().isEmpty()) {
            return found.withDecisions(lasting);
        }
        VoxelSet asFound = VoxelSet.of(decided.lesions().stream()
                .filter(DecidedLesion::hasOutlineAsFound)
                .flatMapToInt(lesion -> lesion.extent().now().voxels()));
        VoxelSet replaced = VoxelSet.of(decided.candidates().stream()
                        .filter(each -> each.origin().counts())
                        .flatMapToInt(each -> each.extent().now().voxels()))
                .without(asFound);
        Map<TrackingId, Integer> numbers = new LinkedHashMap<>(found.numbers());
        decided.candidates()
                .forEach(each -> Optional.ofNullable(each.id()).ifPresent(id -> numbers.put(id, each.number())));
        return new VisitRecord(
                found.label(),
                found.fingerprint(),
                found.grid(),
                ownLesions(found, decided, asFound, replaced),
                found.images(),
                new VisitRecord.Followed(
                        tracks(found, decided, asFound), history(found, decided), numbers, found.tracks()),
                lasting);
    }

    private static List<Lesion> ownLesions(
            VisitRecord found, DecidedLesions decided, VoxelSet asFound, VoxelSet replaced) {
        VoxelSet kept = VoxelSet.of(found.lesions().stream()
                .filter(lesion -> !replaced.overlaps(lesion.blob()))
                .toList());
        List<Lesion> own = new ArrayList<>();
        for (VoxelSet piece : kept.or(decided.voxels().without(asFound)).components(found.grid())) {
            decided.lesions().stream()
                    .filter(lesion -> !lesion.extent().now().and(piece).isEmpty())
                    .findFirst()
                    .map(DecidedLesion::site)
                    .ifPresent(site -> own.add(new Lesion(
                            own.size() + 1,
                            piece.blobOn(found.grid()),
                            site.location(),
                            site.side(),
                            null,
                            false,
                            null)));
        }
        return own;
    }

    /** The oldest ids stay first. */
    private static List<Track> tracks(VisitRecord found, DecidedLesions decided, VoxelSet asFound) {
        Map<TrackingId, VoxelSet> voxels = new LinkedHashMap<>();
        found.tracks()
                .forEach(track ->
                        voxels.put(track.id(), VoxelSet.of(track.voxels()).and(asFound)));
        decided.lesions().stream()
                .filter(lesion -> !lesion.hasOutlineAsFound())
                .forEach(lesion -> voxels.merge(lesion.id(), lesion.extent().now(), VoxelSet::or));
        return voxels.entrySet().stream()
                .filter(each -> !each.getValue().isEmpty())
                .map(each -> new Track(each.getKey(), each.getValue().voxels()))
                .toList();
    }

    private static List<VisitTotals> history(VisitRecord found, DecidedLesions decided) {
        double voxelMm3 = found.grid().voxelVolumeMm3();
        VisitRecord.Followed followed = found.followed();
        if (followed == null || followed.history().size() < 2) {
            return List.of(VisitTotals.first(found.label(), List.of())
                    .withOwn(decided.lesions().size(), decided.voxelsIn(LesionExtent::now) * voxelMm3));
        }
        List<VisitTotals> history = new ArrayList<>(followed.history());
        history.add(decided.totalsInPlaceOf(history.remove(history.size() - 1), voxelMm3));
        return history;
    }
}
