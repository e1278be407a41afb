package org.lesionnode.node.queue;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.KnownVisit;

/**
 * The visit with which a study is to be compared, or why there is none.
 *
 * @param study absent when there is none; otherwise its record travels with the images
 * @param whyNone empty when nothing is known of an earlier study
 * @param version that of its result; absent if it has none
 */
public record PriorChoice(
        @Nullable StudyId study,
        String studyUid,
        List<String> warnings,
        String whyNone,
        @Nullable Integer version) {
    public static final PriorChoice NONE = none("");

    public static PriorChoice none(String why) {
        return new PriorChoice(null, "", List.of(), why, null);
    }

    public static PriorChoice of(KnownVisit prior, List<String> warnings, @Nullable Integer version) {
        return new PriorChoice(prior.study(), prior.uid(), warnings, "", version);
    }
}
