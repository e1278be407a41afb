package org.lesionnode.report.content;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.result.Inputs;
import org.lesionnode.result.NotCompared;

/** What is known of the visit before: nothing, a comparison with it, or why there is no comparison. */
public final class Prior {
    /** The reports say nothing of change. */
    public static final Prior NONE = new Prior(null, null);

    /**
     * A comparison and what it was made with.
     *
     * @param version that of the prior's result, if it has one
     */
    private record ComparedVisit(
            Change change,
            String studyUid,
            List<String> warnings,
            @Nullable MatchedFlairs images,
            @Nullable SeriesReference flair,
            @Nullable Integer version) {}

    private final @Nullable ComparedVisit compared;
    private final @Nullable NotCompared notCompared;

    private Prior(@Nullable ComparedVisit compared, @Nullable NotCompared notCompared) {
        this.compared = compared;
        this.notCompared = notCompared;
    }

    /** The warnings are those beyond the change's own, such as that the scanner differs. */
    public static Prior compared(Change change, String studyUid, List<String> warnings) {
        return new Prior(new ComparedVisit(change, studyUid, List.copyOf(warnings), null, null, null), null);
    }

    /** The reason is a whole sentence. */
    public static Prior notCompared(String reason) {
        return new Prior(null, new NotCompared(reason.isBlank() ? "The reason is unknown." : reason, false));
    }

    /** As {@link #notCompared}, where the node is at fault. */
    @Internal
    public static Prior failed(String reason) {
        return new Prior(null, new NotCompared(reason, true));
    }

    @Internal
    public Prior showing(@Nullable MatchedFlairs images) {
        return compared == null
                ? this
                : new Prior(
                        new ComparedVisit(
                                compared.change,
                                compared.studyUid,
                                compared.warnings,
                                images,
                                compared.flair,
                                compared.version),
                        null);
    }

    /** With the prior's FLAIR and the version of its result, as far as they are known. */
    @Internal
    public Prior from(@Nullable SeriesReference flair, @Nullable Integer version) {
        return compared == null
                ? this
                : new Prior(
                        new ComparedVisit(
                                compared.change, compared.studyUid, compared.warnings, compared.images, flair, version),
                        null);
    }

    @Internal
    public Optional<MatchedFlairs> images() {
        return Optional.ofNullable(compared).map(ComparedVisit::images);
    }

    @Internal
    public Optional<SeriesReference> flair() {
        return Optional.ofNullable(compared).map(ComparedVisit::flair);
    }

    public Optional<Change> change() {
        return Optional.ofNullable(compared).map(ComparedVisit::change);
    }

    /** Empty unless there is a comparison. */
    public String studyUid() {
        return compared == null ? "" : compared.studyUid;
    }

    public Optional<String> whyNotCompared() {
        return Optional.ofNullable(notCompared).map(NotCompared::reason);
    }

    @Nullable
    NotCompared notCompared() {
        return notCompared;
    }

    Inputs.@Nullable PriorResult identity() {
        if (compared == null) {
            return null;
        }
        LocalDate date = compared.change.prior().visit().date();
        return new Inputs.PriorResult(
                compared.studyUid,
                date == null ? null : date.toString(),
                flair().map(SeriesReference::seriesUid).orElse(""),
                compared.version);
    }

    List<String> warnings() {
        return compared == null ? List.of() : compared.warnings;
    }
}
