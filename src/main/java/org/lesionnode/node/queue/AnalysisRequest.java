package org.lesionnode.node.queue;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.ReportReference;
import org.lesionnode.node.files.SafeNames;

/**
 * What a {@link Job} asks for.
 *
 * @param keepVisit whether the outcome is to carry the visit's record
 * @param studyDate as YYYY-MM-DD, or empty
 * @param predecessor the SR that the study already has
 * @param superseded the digests of the series UIDs of the SRs before that one
 * @param pack as a study rule names it; absent for the worker's usual one
 */
public record AnalysisRequest(
        Set<ResultKind> kinds,
        boolean keepVisit,
        String studyDate,
        PriorChoice prior,
        @Nullable ReportReference predecessor,
        @Nullable List<String> superseded,
        @Nullable String pack) {
    public AnalysisRequest(Set<ResultKind> kinds, boolean keepVisit, String studyDate, PriorChoice prior) {
        this(kinds, keepVisit, studyDate, prior, null, null, null);
    }

    public static final Set<ResultKind> SEG_AND_SR = Set.of(ResultKind.SEG, ResultKind.SR);

    /** For a job without one: the node that sent it can file nothing but DICOM. */
    public static final AnalysisRequest DEFAULT = new AnalysisRequest(SEG_AND_SR, false, "", PriorChoice.NONE);

    @Nullable
    public LocalDate date() {
        return studyDate.isEmpty() ? null : LocalDate.parse(studyDate);
    }

    public AnalysisRequest replacing(@Nullable ReportReference report, List<String> earlier) {
        return new AnalysisRequest(kinds, keepVisit, studyDate, prior, report, earlier, pack);
    }

    /** Empty is the usual one. */
    public AnalysisRequest withPack(String name) {
        return new AnalysisRequest(
                kinds, keepVisit, studyDate, prior, predecessor, superseded, name.isEmpty() ? null : name);
    }

    public boolean hasSuperseded(ReportReference report) {
        return superseded != null && superseded.contains(SafeNames.digestOf(report.seriesUid()));
    }
}
