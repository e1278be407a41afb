package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;

/** Lays the readers' decisions over what an analysis has found. It sees no images, so the same decisions always give the same lesions. */
public final class DecidedLesions {
    /** What a decision has changed. To accept a lesion changes nothing. */
    public enum Effect {
        REJECTED,
        ADDED,
        REDRAWN,
        RELABELLED,
        STATUS_CHANGED,
        MERGED
    }

    /** The time is that of the sign-off at which it was decided. */
    public record Amendment(Effect effect, LesionCandidate of, String time) {}

    private final List<LesionCandidate> candidates;

    /** For each candidate, the index of the one that it is part of, or its own. */
    private final int[] leads;

    /** For each candidate, its voxels after the readers' outlines. No two have a voxel of this study in common. */
    private final List<LesionExtent> extents = new ArrayList<>();

    private final List<DecidedLesion> lesions = new ArrayList<>();
    private final List<Amendment> amendments = new ArrayList<>();

    public DecidedLesions(List<LesionCandidate> candidates) {
        this.candidates = List.copyOf(candidates);
        leads = leadsOf(candidates);
        shareOutVoxels();
        Map<Integer, List<LesionCandidate>> parts = new TreeMap<>();
        for (int at = 0; at < leads.length; at++) {
            LesionCandidate each = candidates.get(at);
            if (each.decisions().rejects()) {
                noteIf(
                        each.origin().counts(),
                        Effect.REJECTED,
                        each,
                        each.decisions().lesion());
            } else if (each.origin().counts() || each.decisions().accepts()) {
                List<LesionCandidate> ofLead =
                        parts.computeIfAbsent(leads[at], lead -> new ArrayList<>(List.of(candidates.get(lead))));
                if (leads[at] != at) {
                    ofLead.add(each);
                    noteIf(true, Effect.MERGED, each, each.decisions().partOf());
                }
            }
        }
        parts.values().stream()
                .filter(some -> !some.get(0).decisions().rejects())
                .forEach(this::add);
    }

    /** A reader's outline takes its voxels from whatever lies under it, and takes the place of a lesion that it mostly covers. */
    private void shareOutVoxels() {
        VoxelSet drawn = VoxelSet.EMPTY;
        candidates.forEach(each -> extents.add(isDrawn(each) ? each.extent().redrawn(each.outline()) : each.extent()));
        Set<Integer> claiming = new HashSet<>();
        for (int at = 0; at < leads.length; at++) {
            LesionCandidate each = candidates.get(at);
            if (isDrawn(each)
                    && each.decisions().accepts()
                    && !isRejected(at)
                    && Decided.valueOf(leadOf(at).decisions().status()) != ChangeStatus.RESOLVED) {
                extents.set(at, extents.get(at).without(drawn));
                drawn = drawn.or(extents.get(at).now());
                claiming.add(at);
            }
        }
        for (int at = 0; at < leads.length && !drawn.isEmpty(); at++) {
            LesionExtent whole = extents.get(at);
            LesionExtent rest = claiming.contains(at)
                    ? new LesionExtent(
                            whole.now(), whole.appeared(), whole.disappeared().without(drawn))
                    : whole.without(drawn);
            extents.set(
                    at, 2 * rest.body().size() < whole.body().size() ? LesionExtent.unchanged(VoxelSet.EMPTY) : rest);
        }
    }

    /** A decision that would close a circle has no effect. */
    private static int[] leadsOf(List<LesionCandidate> all) {
        int[] leads = IntStream.range(0, all.size()).toArray();
        for (int at = 0; at < leads.length; at++) {
            VoxelSet whole = Decided.valueOf(all.get(at).decisions().partOf());
            if (whole != null && !all.get(at).decisions().rejects()) {
                int part = at;
                int lead = leads[Candidates.mostLike(whole, all).orElse(at)];
                Arrays.setAll(leads, each -> leads[each] == part ? lead : leads[each]);
            }
        }
        return leads;
    }

    private void add(List<LesionCandidate> parts) {
        LesionCandidate lead = parts.get(0);
        LesionExtent extent = parts.stream()
                .map(part -> extents.get(candidates.indexOf(part)))
                .reduce(LesionExtent::or)
                .orElseThrow();
        if (extent.body().isEmpty()) {
            return;
        }
        ChangeStatus status = lead.status() == null || extent.equals(lead.extent()) ? lead.status() : extent.status();
        Decided<ChangeStatus> decidedStatus = lead.decisions().status();
        if (decidedStatus != null) {
            noteIf(status != null && decidedStatus.value() != status, Effect.STATUS_CHANGED, lead, decidedStatus);
            status = decidedStatus.value();
            extent = extent.as(status);
        }
        LesionSite site = lead.siteOfOutline();
        Decided<Location> location = lead.decisions().location();
        if (site != null && location != null) {
            noteIf(location.value() != site.location(), Effect.RELABELLED, lead, location);
            site = site.in(location.value());
        }
        noteIf(!lead.origin().counts(), Effect.ADDED, lead, acceptanceOf(parts));
        parts.forEach(part -> noteIf(
                part.origin().counts() && !part.outline().equals(part.extent().body()),
                Effect.REDRAWN,
                part,
                part.decisions().outline()));
        lesions.add(new DecidedLesion(parts, extent, status, site));
    }

    private static @Nullable Decided<?> acceptanceOf(List<LesionCandidate> parts) {
        return parts.stream()
                .map(LesionCandidate::decisions)
                .flatMap(each -> Stream.<@Nullable Decided<?>>of(
                        each.lesion(), each.location(), each.status(), each.partOf(), each.outline()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static boolean isDrawn(LesionCandidate candidate) {
        return candidate.decisions().outline() != null || candidate.origin() == CandidateOrigin.READER;
    }

    private void noteIf(boolean changes, Effect effect, LesionCandidate of, @Nullable Decided<?> decided) {
        if (changes && decided != null) {
            amendments.add(new Amendment(effect, of, decided.time()));
        }
    }

    public List<LesionCandidate> candidates() {
        return candidates;
    }

    /** In the order of their first candidates, the resolved ones included. */
    public List<DecidedLesion> lesions() {
        return List.copyOf(lesions);
    }

    public List<Amendment> amendments() {
        return List.copyOf(amendments);
    }

    /** The candidate that the one at this index is part of, or itself. */
    public LesionCandidate leadOf(int index) {
        return candidates.get(leads[index]);
    }

    /** The lesion that the candidate at this index is, or is part of. Empty if it does not count. */
    public Optional<DecidedLesion> lesionOf(int index) {
        return lesions.stream()
                .filter(lesion -> lesion.parts().contains(candidates.get(index)))
                .findFirst();
    }

    /** Whether a reader has rejected the candidate at this index, or the lesion that it is part of. */
    public boolean isRejected(int index) {
        return leadOf(index).decisions().rejects();
    }

    /** Those that the candidate at this index gives to a lesion of this study. */
    VoxelSet voxelsOf(int index) {
        return lesionOf(index)
                .map(lesion -> lesion.extent().now().and(extents.get(index).body()))
                .orElse(VoxelSet.EMPTY);
    }

    /** All that is lesion in this study. */
    public VoxelSet voxels() {
        return VoxelSet.of(
                lesions.stream().flatMapToInt(lesion -> lesion.extent().now().voxels()));
    }

    /** What the analysis has marked in this study, and a reader has found to be no lesion, or to have resolved. */
    public VoxelSet rejectedVoxels() {
        Stream<LesionCandidate> rejected =
                IntStream.range(0, leads.length).filter(this::isRejected).mapToObj(candidates::get);
        Stream<LesionCandidate> resolved = lesions.stream()
                .filter(lesion -> lesion.extent().now().isEmpty())
                .flatMap(lesion -> lesion.parts().stream());
        return VoxelSet.of(Stream.concat(rejected, resolved)
                .flatMapToInt(each -> each.extent().now().voxels()));
    }

    /** The totals of a compared visit, in place of those that the comparison found. */
    public VisitTotals totalsInPlaceOf(VisitTotals found, double voxelMm3) {
        if (amendments.isEmpty()) {
            return found;
        }
        return new VisitTotals(
                found.visit(),
                found.ownCount(),
                found.ownVolumeMm3(),
                lesions.size() - count(ChangeStatus.RESOLVED),
                voxelsIn(LesionExtent::now) * voxelMm3,
                count(ChangeStatus.NEW),
                count(ChangeStatus.ENLARGED),
                count(ChangeStatus.RESOLVED),
                voxelsIn(LesionExtent::appeared) * voxelMm3,
                voxelsIn(LesionExtent::disappeared) * voxelMm3);
    }

    public int count(ChangeStatus status) {
        return (int)
                lesions.stream().filter(lesion -> lesion.status() == status).count();
    }

    public int voxelsIn(Function<LesionExtent, VoxelSet> part) {
        return lesions.stream()
                .mapToInt(lesion -> part.apply(lesion.extent()).size())
                .sum();
    }
}
