package org.lesionnode.node.queue;

import java.time.LocalDate;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.ReportReference;

/**
 * What a {@link Job} asks for.
 *
 * @param keepVisit whether the outcome is to carry the visit's record
 * @param studyDate as YYYY-MM-DD, or empty
 * @param predecessor the SR that the study already has
 */
public record AnalysisRequest(
        Set<ResultKind> kinds,
        boolean keepVisit,
        String studyDate,
        PriorChoice prior,
        @Nullable ReportReference predecessor) {
    public AnalysisRequest(Set<ResultKind> kinds, boolean keepVisit, String studyDate, PriorChoice prior) {
        this(kinds, keepVisit, studyDate, prior, null);
    }

    public static final Set<ResultKind> SEG_AND_SR = Set.of(ResultKind.SEG, ResultKind.SR);

    /** For a job without one: the node that sent it can file nothing but DICOM. */
    public static final AnalysisRequest DEFAULT = new AnalysisRequest(SEG_AND_SR, false, "", PriorChoice.NONE);

    @Nullable
    public LocalDate date() {
        return studyDate.isEmpty() ? null : LocalDate.parse(studyDate);
    }

    public AnalysisRequest replacing(@Nullable ReportReference report) {
        return new AnalysisRequest(kinds, keepVisit, studyDate, prior, report);
    }
}
