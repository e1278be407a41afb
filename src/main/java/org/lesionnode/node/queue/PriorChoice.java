package org.lesionnode.node.queue;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.store.KnownVisit;

/**
 * The visit with which a study is to be compared, or why there is none.
 *
 * @param study absent when there is none; otherwise its record travels with the images
 * @param moment its date and time, which sort as text
 * @param whyNone empty when nothing is known of an earlier study
 */
public record PriorChoice(
        @Nullable StudyId study, String studyUid, String moment, List<String> warnings, String whyNone) {
    public static final PriorChoice NONE = none("");

    public static PriorChoice none(String why) {
        return new PriorChoice(null, "", "", List.of(), why);
    }

    public static PriorChoice of(KnownVisit prior, List<String> warnings) {
        return new PriorChoice(prior.study(), prior.uid(), prior.dateTime().sortKey(), warnings, "");
    }
}
