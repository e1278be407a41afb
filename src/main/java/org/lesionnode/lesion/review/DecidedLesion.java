package org.lesionnode.lesion.review;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.McDonaldRule;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.volume.Grid;

/**
 * A lesion as it is reported.
 *
 * @param parts the candidates that it consists of. The first gives it its number
 * @param status absent without a comparison
 */
public record DecidedLesion(
        List<LesionCandidate> parts,
        LesionExtent extent,
        @Nullable ChangeStatus status,
        @Nullable LesionSite site) {
    public LesionCandidate lead() {
        return parts.get(0);
    }

    public TrackingId id() {
        return Objects.requireNonNull(lead().id(), "No worker has named the lesion");
    }

    /** The lesions that have grown into this one, or that a reader has merged with it. */
    public List<TrackingId> mergedIds() {
        return parts.stream()
                .flatMap(part -> Stream.concat(Stream.ofNullable(part.id()), part.mergedIds().stream()))
                .filter(id -> !id.equals(lead().id()))
                .toList();
    }

    /** Whether its voxels in this study are those that the analysis gave it. */
    public boolean hasOutlineAsFound() {
        return parts.size() == 1
                && lead().origin().counts()
                && extent.now().equals(lead().extent().now());
    }

    /** Whether the analysis is confident of it, in this visit alone or as a change. */
    public boolean isSure() {
        LesionCandidate lead = lead();
        Certainty certainty = lead.certainty();
        boolean grown = lead.status() == ChangeStatus.NEW || lead.status() == ChangeStatus.ENLARGED;
        boolean asChange = grown && McDonaldRule.isGood(certainty.change());
        return switch (lead.origin()) {
            case LESION -> McDonaldRule.isGood(certainty.lesion()) || (asChange && certainty.change() != null);
            case COMPARISON -> asChange;
            case POSSIBLE_CHANGE, POSSIBLE_LESION, REJECTED, READER -> false;
        };
    }

    /**
     * Whether it is doubtful or a speck, and a reader has accepted it at this visit or an earlier one. To accept any other
     * lesion changes nothing, so that no later study is issued again for it.
     */
    public boolean restsOnAcceptance(Grid grid) {
        return !extent.now().isEmpty()
                && parts.stream()
                        .anyMatch(part ->
                                part.decisions().accepts() || part.certainty().acceptedBefore())
                && (!isSure()
                        || extent.now().components(grid).stream()
                                .allMatch(piece ->
                                        McDonaldRule.isSpeck(piece.blobOn(grid).longAxisMm())));
    }

    public boolean isRedrawn() {
        return parts.stream()
                .anyMatch(part -> part.decisions().outline() != null
                        || part.decisions().kind() == LesionDecisions.SubjectKind.DRAWN);
    }
}
