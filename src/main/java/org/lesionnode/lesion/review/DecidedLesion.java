package org.lesionnode.lesion.review;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackingId;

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

    public boolean isRedrawn() {
        return parts.stream()
                .anyMatch(part -> part.decisions().outline() != null
                        || part.decisions().kind() == LesionDecisions.SubjectKind.DRAWN);
    }
}
