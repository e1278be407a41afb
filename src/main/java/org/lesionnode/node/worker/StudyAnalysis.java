package org.lesionnode.node.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.queue.PriorChoice;
import org.lesionnode.node.store.StudyId;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One study's analysis and its comparison with the prior. No fault of the comparison costs the study its own results. */
final class StudyAnalysis {
    private static final Logger LOG = LoggerFactory.getLogger(StudyAnalysis.class);

    /** @param record absent unless the node is to keep it */
    record Result(Findings findings, Prior prior, @Nullable VisitRecord record) {}

    private final StudyId study;
    private final AnalysisRequest request;
    private final StageListener stages;
    private final byte @Nullable [] priorRecord;

    /** Takes the prior's record out of the job's folder, which then holds images alone. */
    StudyAnalysis(StudyId study, AnalysisRequest request, StageListener stages, Path folder) throws IOException {
        this.study = study;
        this.request = request;
        this.stages = stages;
        StudyId prior = request.prior().study();
        if (prior == null) {
            priorRecord = null;
        } else {
            Path file = folder.resolve(VisitTable.fileName(prior));
            priorRecord = Files.readAllBytes(file);
            Files.delete(file);
        }
    }

    /** @param lastChance whether earlier attempts failed and no other follows: the comparison may be what kills them */
    Result run(ChosenSeries chosen, Visit visit, Analyser analyser, @Nullable Examiner examiner, boolean lastChance) {

        String whyNone = request.prior().whyNone();
        Prior none = whyNone.isEmpty() ? Prior.NONE : Prior.notCompared(whyNone);
        if (examiner == null || !request.keepVisit()) {
            return new Result(analyser.analyse(visit, stages), none, null);
        }
        Examined examined = examiner.examine(visit, stages);
        Findings findings = examined.findings();
        VisitRecord current =
                examined.record().labelled(new VisitLabel(Results.visitKey(chosen, findings), request.date()));
        if (priorRecord == null) {
            return new Result(findings, none, current);
        }
        Compared compared = lastChance
                ? new Compared.Refused("The comparison was left out, because earlier attempts at this study failed.")
                : compare(examiner, priorRecord, current);
        if (compared instanceof Compared.Done done) {
            PriorChoice choice = request.prior();
            return new Result(
                    findings,
                    Prior.compared(done.change(), choice.studyUid(), choice.warnings())
                            .showing(done.images()),
                    done.current());
        }
        return new Result(findings, Prior.notCompared(((Compared.Refused) compared).reason()), current);
    }

    /** {@code DetailsTable} knows a failure by its first words. */
    private Compared compare(Examiner examiner, byte[] prior, VisitRecord current) {
        try {
            return examiner.compare(VisitRecord.fromBytes(prior), current, stages);
        } catch (UnusableInputException unusable) {
            return new Compared.Refused(
                    "The stored record of the earlier study cannot be used. " + unusable.getMessage() + ".");
        } catch (RuntimeException | VirtualMachineError | AssertionError failure) {
            LOG.error("Study {}: the comparison failed", study, failure);
            return new Compared.Refused("The comparison failed (" + Causes.kindOf(failure) + ").");
        }
    }
}
