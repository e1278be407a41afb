package org.lesionnode.report.content;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Change;

/** What is known of the visit before: nothing, a comparison with it, or why there is no comparison. */
public final class Prior {
    /** The reports say nothing of change. */
    public static final Prior NONE = new Prior(null, "", "", List.of(), null, "");

    private final @Nullable Change change;
    private final String studyUid;
    private final String whyNotCompared;
    private final List<String> warnings;
    private final @Nullable MatchedFlairs images;
    private final String edition;

    private Prior(
            @Nullable Change change,
            String studyUid,
            String whyNotCompared,
            List<String> warnings,
            @Nullable MatchedFlairs images,
            String edition) {
        this.edition = edition;
        this.images = images;
        this.change = change;
        this.studyUid = studyUid;
        this.whyNotCompared = whyNotCompared;
        this.warnings = List.copyOf(warnings);
    }

    /** The warnings are those beyond the change's own, such as that the scanner differs. */
    public static Prior compared(Change change, String studyUid, List<String> warnings) {
        return new Prior(change, studyUid, "", warnings, null, "");
    }

    /** The reason is a whole sentence. */
    public static Prior notCompared(String reason) {
        return new Prior(null, "", reason.isBlank() ? "The reason is unknown." : reason, List.of(), null, "");
    }

    @Internal
    public Prior showing(@Nullable MatchedFlairs matched) {
        return new Prior(change, studyUid, whyNotCompared, warnings, matched, edition);
    }

    /** For reports that say the same as earlier ones, but need UIDs of their own. */
    @Internal
    public Prior inEdition(String name) {
        return new Prior(change, studyUid, whyNotCompared, warnings, images, name);
    }

    String edition() {
        return edition;
    }

    @Internal
    public Optional<MatchedFlairs> images() {
        return Optional.ofNullable(images);
    }

    public Optional<Change> change() {
        return Optional.ofNullable(change);
    }

    /** Empty unless there is a comparison. */
    public String studyUid() {
        return studyUid;
    }

    public Optional<String> whyNotCompared() {
        return whyNotCompared.isEmpty() ? Optional.empty() : Optional.of(whyNotCompared);
    }

    List<String> warnings() {
        return warnings;
    }
}
