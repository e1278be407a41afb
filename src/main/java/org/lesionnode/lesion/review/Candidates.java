package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;

/** Gives each lesion that an analysis has found its one number, outline, location and status. */
public final class Candidates {
    private Candidates() {}

    /** The key names the visit in the tracking ids of lesions that no comparison has named. */
    public static List<LesionCandidate> of(Findings findings, @Nullable Change change, String visitKey) {
        return change == null ? ofOneVisit(findings.lesions(), visitKey) : compared(findings, change);
    }

    private static List<LesionCandidate> ofOneVisit(List<Lesion> lesions, String visitKey) {
        // Another program's findings may repeat a number.
        boolean numbered = lesions.stream().map(Lesion::number).distinct().count() == lesions.size();
        List<LesionCandidate> all = new ArrayList<>();
        for (Lesion lesion : lesions) {
            int number = numbered ? lesion.number() : all.size() + 1;
            LesionExtent extent =
                    LesionExtent.unchanged(VoxelSet.of(lesion.blob().voxels()));
            all.add(new LesionCandidate(
                    CandidateOrigin.LESION,
                    number,
                    new TrackingId(visitKey, number),
                    List.of(),
                    extent,
                    null,
                    LesionSite.of(lesion),
                    null,
                    Certainty.of(lesion),
                    LesionCandidate.undecided(extent, number)));
        }
        return all;
    }

    /** A lesion is then what the comparison follows, whether the visit's own analysis found all, part or none of it. */
    private static List<LesionCandidate> compared(Findings findings, Change change) {
        // A comparison that gives no numbers goes by the visit's own.
        int spare = IntStream.concat(
                        findings.lesions().stream().mapToInt(Lesion::number),
                        change.numbers().values().stream().mapToInt(Integer::intValue))
                .max()
                .orElse(0);
        List<LesionCandidate> all = new ArrayList<>();
        for (TrackedLesion tracked : change.lesions()) {
            Integer number = change.numbers().get(tracked.id());
            if (number == null) {
                number = tracked.lesionNumbers().isEmpty()
                        ? ++spare
                        : tracked.lesionNumbers().get(0);
            }
            // The comparison has located it by its largest own part, which gives the rest too.
            Optional<Lesion> own = findings.lesions().stream()
                    .filter(lesion -> tracked.lesionNumbers().contains(lesion.number()))
                    .findFirst();
            LesionExtent extent = new LesionExtent(
                    VoxelSet.of(
                            tracked.voxels().filter(at -> !change.disappeared().get(at))),
                    VoxelSet.of(tracked.voxels().filter(change.appeared()::get)),
                    VoxelSet.of(tracked.voxels().filter(change.disappeared()::get)));
            Cortical cortical = own.map(lesion ->
                            LesionSite.of(lesion).in(tracked.location()).cortical())
                    .orElse(null);
            all.add(new LesionCandidate(
                    own.isEmpty() ? CandidateOrigin.COMPARISON : CandidateOrigin.LESION,
                    number,
                    tracked.id(),
                    tracked.mergedIds(),
                    extent,
                    tracked.status(),
                    new LesionSite(tracked.location(), tracked.locationUncertain(), tracked.side(), cortical),
                    null,
                    new Certainty(
                            own.map(Lesion::confidence).orElse(null),
                            change.assessment().confidences().get(tracked.id()),
                            change.assessment().accepted().contains(tracked.id())),
                    LesionCandidate.undecided(extent, number)));
        }
        return all;
    }

    /** Adds what does not count, but a reader may accept. No two candidates share a voxel. */
    public static List<LesionCandidate> withSpots(
            List<LesionCandidate> lesions,
            Findings findings,
            @Nullable Change change,
            VoxelSet rejectedBefore,
            SpotExaminer examiner) {
        List<LesionCandidate> all = new ArrayList<>(lesions);
        BitSet taken = new BitSet();
        lesions.forEach(each ->
                each.extent().now().or(each.extent().disappeared()).voxels().forEach(taken::set));
        Consumer<LesionCandidate> add = spot -> {
            if (spot.extent().now().voxels().noneMatch(taken::get)) {
                spot.extent().now().voxels().forEach(taken::set);
                all.add(spot);
            }
        };
        for (Blob spot : change == null ? List.<Blob>of() : change.possible()) {
            VoxelSet voxels = VoxelSet.of(spot.voxels());
            add.accept(LesionCandidate.ofSpot(
                    CandidateOrigin.POSSIBLE_CHANGE,
                    new LesionExtent(voxels, voxels, VoxelSet.EMPTY),
                    ChangeStatus.NEW,
                    examiner.siteOf(voxels)));
        }
        for (Lesion spot : findings.possibleLesions()) {
            add.accept(examiner.candidate(
                            CandidateOrigin.POSSIBLE_LESION,
                            VoxelSet.of(spot.blob().voxels()),
                            LesionSite.of(spot))
                    .graded(Certainty.of(spot)));
        }
        for (VoxelSet spot : rejectedBefore.components(findings.grid())) {
            add.accept(examiner.candidate(CandidateOrigin.REJECTED, spot, examiner.siteOf(spot)));
        }
        return all;
    }

    /** A spot gets its number with a reader's first decision on it, so that no other decision changes that number. */
    public static List<LesionCandidate> numbered(List<LesionCandidate> all, int lastNumber) {
        int last = Math.max(
                lastNumber, all.stream().mapToInt(LesionCandidate::number).max().orElse(0));
        List<LesionCandidate> numbered = new ArrayList<>();
        for (LesionCandidate each : all) {
            numbered.add(each.number() == 0 && each.decisions().accepts() ? each.named(++last, null) : each);
        }
        return numbered;
    }

    /** The index of the candidate that is most like these voxels, if they cover a third of any. Two outlines never agree exactly. */
    static OptionalInt mostLike(VoxelSet voxels, List<LesionCandidate> all) {
        return IntStream.range(0, all.size())
                .boxed()
                .filter(at -> covers(voxels, all.get(at)))
                .max(Comparator.comparingDouble(
                        at -> voxels.dice(all.get(at).extent().body())))
                .map(OptionalInt::of)
                .orElseGet(OptionalInt::empty);
    }

    static boolean covers(VoxelSet voxels, LesionCandidate candidate) {
        VoxelSet body = candidate.extent().body();
        return 3 * body.and(voxels).size() >= body.size();
    }
}
