package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.volume.Grid;

/**
 * The readers' decisions that a visit hands on to the next, made at this visit or at an earlier one.
 *
 * @param signed whether a reader has signed the visit's lesions, so that no later model may replace them
 * @param rejected spots that are no lesions, on the FLAIR's grid
 * @param redrawn the lesions whose outline is a reader's
 * @param accepted the doubtful lesions that a reader has accepted
 */
public record LastingDecisions(
        boolean signed,
        VoxelSet rejected,
        Map<TrackingId, Relabel> locations,
        Set<TrackingId> redrawn,
        Set<TrackingId> accepted) {
    public static final LastingDecisions NONE =
            new LastingDecisions(false, VoxelSet.EMPTY, Map.of(), Set.of(), Set.of());

    /** A reader's location, and the one that the analysis gave. */
    public record Relabel(Location decided, Location found) {}

    public LastingDecisions rejecting(VoxelSet spots) {
        return new LastingDecisions(signed, spots, locations, redrawn, accepted);
    }

    /** With this visit's own decisions. */
    public LastingDecisions after(DecidedLesions decided, Grid grid) {
        Map<TrackingId, Relabel> relabelled = new HashMap<>();
        Set<TrackingId> outlined = new HashSet<>();
        for (DecidedLesion lesion : decided.lesions()) {
            Relabel inherited = locations.get(lesion.id());
            // The next comparison would locate merged pieces by the largest.
            if (lesion.lead().decisions().location() != null || lesion.parts().size() > 1) {
                LesionCandidate largest = Collections.max(
                        lesion.parts(),
                        Comparator.comparingInt(part -> part.outline().size()));
                relabelled.put(
                        lesion.id(),
                        new Relabel(
                                Objects.requireNonNull(lesion.site()).location(),
                                inherited != null
                                        ? inherited.found
                                        : Objects.requireNonNull(largest.siteOfOutline())
                                                .location()));
            } else if (inherited != null) {
                relabelled.put(lesion.id(), inherited);
            }
            if (lesion.isRedrawn() || redrawn.contains(lesion.id())) {
                outlined.add(lesion.id());
            }
        }
        VoxelSet lesions = decided.voxels();
        VoxelSet stillRejected = VoxelSet.of(rejected.components(grid).stream()
                .filter(spot -> decided.lesions().stream()
                        .noneMatch(lesion -> !lesion.hasOutlineAsFound()
                                && !lesion.extent().now().and(spot).isEmpty()))
                .flatMapToInt(VoxelSet::voxels));
        return new LastingDecisions(
                true,
                stillRejected.or(decided.rejectedVoxels().without(lesions)),
                relabelled,
                outlined,
                decided.lesions().stream()
                        .filter(lesion -> lesion.restsOnAcceptance(grid))
                        .map(DecidedLesion::id)
                        .collect(Collectors.toSet()));
    }

    /** The location holds at the next visit, unless the lesion has grown and the analysis now puts it elsewhere than it did. */
    public Optional<Relabel> locationOf(TrackedLesion later) {
        return Optional.ofNullable(locations.get(later.id()))
                .filter(held -> later.status() != ChangeStatus.ENLARGED || later.location() == held.found);
    }

    /** A visit's findings without what a reader rejected at an earlier one. The lesions are those that the comparison has kept. */
    public Findings leftOutOf(Findings findings, List<Lesion> kept) {
        int dropped = findings.lesions().size() - kept.size();
        List<QualityCheck> checks = new ArrayList<>(findings.checks());
        if (dropped > 0) {
            checks.add(new QualityCheck(
                    "Earlier review",
                    true,
                    "Not marked: " + dropped + (dropped == 1 ? " spot" : " spots")
                            + " that a reader rejected before, and that did not change."));
        }
        List<Lesion> possible = findings.possibleLesions().stream()
                .filter(lesion -> !rejected.overlaps(lesion.blob()))
                .toList();
        return findings.withLesions(dropped > 0 ? kept : findings.lesions(), possible)
                .withQuality(findings.warnings(), checks);
    }
}
