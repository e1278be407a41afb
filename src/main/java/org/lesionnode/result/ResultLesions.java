package org.lesionnode.result;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Mask;

/** Gives each lesion of a study its one number, outline, location and status. */
final class ResultLesions {
    private final Findings findings;
    private final SortedMap<Integer, ResultLesion> lesions = new TreeMap<>();
    private final Map<Integer, LesionOutline> outlines = new HashMap<>();

    private ResultLesions(Findings findings) {
        this.findings = findings;
    }

    /** The key names the visit in the tracking ids. */
    static ResultLesions ofOneVisit(Findings findings, String visitKey) {
        ResultLesions all = new ResultLesions(findings);
        // Another program's findings may repeat a number.
        boolean numbered =
                findings.lesions().stream().map(Lesion::number).distinct().count()
                        == findings.lesions().size();
        for (Lesion lesion : findings.lesions()) {
            int number = numbered ? lesion.number() : all.lesions.size() + 1;
            all.add(alone(lesion, number, visitKey), LesionOutline.of(lesion.blob()));
        }
        return all;
    }

    /** A lesion is then what the comparison follows, whether the visit's own analysis found all, part or none of it. */
    static ResultLesions compared(Findings findings, Change change) {
        ResultLesions all = new ResultLesions(findings);
        Mask now = Mask.ofVoxels(
                change.grid(),
                change.lesions().stream()
                        .flatMapToInt(TrackedLesion::voxels)
                        .filter(at -> !change.disappeared().get(at)));
        Map<Integer, Blob> piecesByFirstVoxel = Blob.allIn(now).stream()
                .collect(Collectors.toMap(piece -> piece.voxels().findFirst().orElseThrow(), piece -> piece));
        // A comparison that gives no numbers goes by the visit's own.
        int spare = IntStream.concat(
                        findings.lesions().stream().mapToInt(Lesion::number),
                        change.numbers().values().stream().mapToInt(Integer::intValue))
                .max()
                .orElse(0);
        for (TrackedLesion tracked : change.lesions()) {
            Integer number = change.numbers().get(tracked.id());
            if (number == null) {
                number = tracked.lesionNumbers().isEmpty()
                        ? ++spare
                        : tracked.lesionNumbers().get(0);
            }
            List<Blob> pieces = tracked.voxels()
                    .filter(piecesByFirstVoxel::containsKey)
                    .mapToObj(piecesByFirstVoxel::get)
                    .sorted(Comparator.comparingInt(Blob::voxelCount).reversed())
                    .toList();
            all.add(number, tracked, pieces, change);
        }
        return all;
    }

    static ResultLesion alone(Lesion lesion, int number, String visitKey) {
        Blob blob = lesion.blob();
        return new ResultLesion(
                number,
                new TrackingId(visitKey, number),
                null,
                lesion.location(),
                lesion.locationUncertain(),
                lesion.side(),
                lesion.cortical(),
                lesion.confidence(),
                blob.voxelCount(),
                blob.volumeMm3(),
                blob.longAxisMm(),
                1,
                blob.isMass(),
                LesionOutline.centreOf(blob),
                LesionOutline.of(blob).digest(),
                null);
    }

    private void add(int number, TrackedLesion tracked, List<Blob> pieces, Change change) {
        List<Lesion> own = findings.lesions().stream()
                .filter(lesion -> tracked.lesionNumbers().contains(lesion.number()))
                .toList();
        LesionOutline outline = new LesionOutline(
                pieces,
                (pieces.isEmpty() ? tracked.pieces() : pieces).get(0),
                VoxelSet.of(tracked.voxels().filter(change.appeared()::get)),
                VoxelSet.of(tracked.voxels().filter(change.disappeared()::get)),
                own.stream().map(Lesion::blob).toList());
        int voxels = pieces.stream().mapToInt(Blob::voxelCount).sum();
        // The comparison has located it by its largest own part, which gives the rest too.
        Optional<Lesion> largest = own.stream().findFirst();
        add(
                new ResultLesion(
                        number,
                        tracked.id(),
                        tracked.status(),
                        tracked.location(),
                        tracked.locationUncertain(),
                        tracked.side(),
                        largest.map(Lesion::cortical).orElse(null),
                        largest.map(Lesion::confidence).orElse(null),
                        voxels,
                        voxels * change.grid().voxelVolumeMm3(),
                        pieces.stream().mapToDouble(Blob::longAxisMm).max().orElse(0),
                        pieces.size(),
                        pieces.stream().anyMatch(Blob::isMass),
                        LesionOutline.centreOf(outline.pointedAt()),
                        outline.digest(),
                        new ResultLesion.LesionChange(
                                tracked.volumeThenMm3(),
                                tracked.disappearedMm3(),
                                tracked.keptMm3(),
                                tracked.appearedMm3(),
                                tracked.mergedIds(),
                                own.isEmpty())),
                outline);
    }

    private void add(ResultLesion lesion, LesionOutline outline) {
        if (lesions.put(lesion.number(), lesion) != null) {
            throw new IllegalArgumentException("Two lesions have the number " + lesion.number());
        }
        outlines.put(lesion.number(), outline);
    }

    List<ResultLesion> lesions() {
        return List.copyOf(lesions.values());
    }

    Map<Integer, LesionOutline> outlines() {
        return Map.copyOf(outlines);
    }
}
