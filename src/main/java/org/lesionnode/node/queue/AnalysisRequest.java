package org.lesionnode.node.queue;

import java.time.LocalDate;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;

/**
 * What a {@link Job} asks for.
 *
 * @param keepVisit whether the outcome is to carry the visit's record
 * @param studyDate as YYYY-MM-DD, or empty
 * @param pack as a study rule names it; absent for the worker's usual one
 * @param succession absent in a job of an earlier release, which then gives a first version
 */
public record AnalysisRequest(
        Set<ResultKind> kinds,
        boolean keepVisit,
        String studyDate,
        PriorChoice prior,
        @Nullable String pack,
        @Nullable Succession succession) {
    public static final Set<ResultKind> SEG_AND_SR = Set.of(ResultKind.SEG, ResultKind.SR);

    /** For a job without one: the node that sent it can file nothing but DICOM. */
    public static final AnalysisRequest DEFAULT = new AnalysisRequest(SEG_AND_SR, false, "", PriorChoice.NONE);

    public AnalysisRequest(Set<ResultKind> kinds, boolean keepVisit, String studyDate, PriorChoice prior) {
        this(kinds, keepVisit, studyDate, prior, null, null);
    }

    @Nullable
    public LocalDate date() {
        return studyDate.isEmpty() ? null : LocalDate.parse(studyDate);
    }

    /** An empty name is the usual pack's. */
    public AnalysisRequest with(String packName, Succession after) {
        return new AnalysisRequest(kinds, keepVisit, studyDate, prior, packName.isEmpty() ? null : packName, after);
    }
}
