package org.lesionnode.node.worker;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.DecidedRecord;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.Review;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.PriorChoice;
import org.lesionnode.node.queue.Succession;
import org.lesionnode.node.store.Json;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.report.content.Prior;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One study's analysis and its comparison with the prior. No fault of the comparison costs the study its own results. */
final class StudyAnalysis {
    private static final Logger LOG = LoggerFactory.getLogger(StudyAnalysis.class);

    /** @param record absent unless the node is to keep it */
    private record BeforeReview(
            Findings findings, Prior prior, @Nullable VisitRecord record) {}

    /** The record has the reader's decisions, and the findings have not. */
    record StudyFindings(
            Findings findings,
            Prior prior,
            Review review,
            @Nullable VisitRecord record) {
        /** The highest that any of the patient's lesions has had. */
        int lastNumber() {
            return prior.change().stream()
                    .flatMap(change -> change.numbers().values().stream())
                    .reduce(0, Math::max);
        }
    }

    private final StudyId study;
    private final AnalysisRequest request;
    private final StageListener stages;
    private final byte @Nullable [] priorRecord;
    private final byte @Nullable [] reportedRecord;
    private final @Nullable Correction correction;
    private final @Nullable Result currentResult;

    /** Takes the records, the correction and the current result out of the job's folder, which then holds images alone. */
    StudyAnalysis(StudyId study, AnalysisRequest request, StageListener stages, Path folder) throws IOException {
        this.study = study;
        this.request = request;
        this.stages = stages;
        StudyId prior = request.prior().study();
        priorRecord = prior == null
                ? null
                : Objects.requireNonNull(take(folder.resolve(VisitTable.fileName(prior))), "The job lacks its prior");
        byte[] ids = take(folder.resolve(Job.REPORTED_IDS_FILE));
        reportedRecord = ids == null ? take(folder.resolve(VisitTable.fileName(study))) : ids;
        byte[] json = take(folder.resolve(Job.CORRECTION_FILE));
        correction = json == null ? null : Json.parse(new String(json, StandardCharsets.UTF_8), Correction.class);
        byte[] document = take(folder.resolve(Result.FILE));
        currentResult = document == null ? null : ResultJson.parse(new String(document, StandardCharsets.UTF_8));
    }

    Versions versions() {
        return new Versions(
                Objects.requireNonNullElse(request.succession(), Succession.FIRST), currentResult, correction);
    }

    private static byte @Nullable [] take(Path file) throws IOException {
        byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : null;
        Files.deleteIfExists(file);
        return bytes;
    }

    List<String> warningsFor(ChosenSeries chosen) {
        return correction != null && correctionOf(chosen).isEmpty()
                ? List.of("A reader's correction of this study was drawn on another FLAIR, and is not applied.")
                : List.of();
    }

    private Optional<Correction> correctionOf(ChosenSeries chosen) {
        return Optional.ofNullable(correction).filter(given -> given.flair().equals(chosen.flairFingerprint()));
    }

    /** @param lastChance whether earlier attempts failed and no other follows: the comparison may be what kills them */
    StudyFindings run(ChosenSeries chosen, Visit visit, Pipelines pipelines, boolean lastChance) {
        Correction given = correctionOf(chosen).orElse(null);
        Examiner examiner = pipelines.examiner();
        List<Lesion> outlines = List.of();
        BeforeReview found;
        if (examiner == null || (given == null && !request.keepVisit())) {
            found = new BeforeReview(pipelines.analyser().analyse(visit, stages), noComparison(), null);
        } else {
            var examined = Pipelines.examine(
                    examiner,
                    visit,
                    given == null ? List.of() : given.outlinesOn(visit.flair().grid()),
                    stages);
            outlines = examined.outlines();
            found = request.keepVisit()
                    ? followed(chosen, examiner, examined.examined(), lastChance)
                    : new BeforeReview(examined.examined().findings(), noComparison(), null);
        }
        Review review = new ReviewStep(given, outlines)
                .of(found.findings, found.prior, found.record, Results.visitKey(chosen, found.findings));
        return new StudyFindings(
                found.findings,
                found.prior,
                review,
                given == null || found.record == null
                        ? found.record
                        : DecidedRecord.of(found.record, review.decided()));
    }

    private Prior noComparison() {
        String whyNone = request.prior().whyNone();
        return whyNone.isEmpty() ? Prior.NONE : Prior.notCompared(whyNone);
    }

    private BeforeReview followed(ChosenSeries chosen, Examiner examiner, Examined examined, boolean lastChance) {
        Findings findings = examined.findings();
        VisitRecord current = examined.record()
                .labelled(new VisitLabel(Results.visitKey(chosen, findings), request.date()))
                .scannedAs(chosen.flairReference());
        if (priorRecord == null) {
            return new BeforeReview(findings, noComparison(), current);
        }
        if (lastChance) {
            return new BeforeReview(
                    findings,
                    Prior.failed("The comparison was left out, because earlier attempts at this study failed."),
                    current);
        }
        try {
            return compare(examiner, VisitRecord.fromBytes(priorRecord), findings, current);
        } catch (UnusableInputException unusable) {
            return new BeforeReview(
                    findings,
                    Prior.notCompared(
                            "The stored record of the earlier study cannot be used. " + unusable.getMessage() + "."),
                    current);
        } catch (RuntimeException | VirtualMachineError | AssertionError failure) {
            LOG.error("Study {}: the comparison failed", study, failure);
            return new BeforeReview(
                    findings, Prior.failed("The comparison failed (" + Causes.kindOf(failure) + ")."), current);
        }
    }

    private BeforeReview compare(Examiner examiner, VisitRecord prior, Findings findings, VisitRecord current) {
        Compared compared = examiner.compare(prior, asReported(current), stages);
        if (compared instanceof Compared.Done done) {
            PriorChoice choice = request.prior();
            return new BeforeReview(
                    done.current()
                            .decisions()
                            .leftOutOf(findings, done.current().lesions()),
                    Prior.compared(done.change(), choice.studyUid(), choice.warnings())
                            .showing(done.images())
                            .from(prior.flairSeries(), choice.version()),
                    done.current());
        }
        return new BeforeReview(findings, Prior.notCompared(((Compared.Refused) compared).reason()), current);
    }

    private VisitRecord asReported(VisitRecord current) {
        try {
            return reportedRecord == null ? current : current.reportedBefore(VisitRecord.fromBytes(reportedRecord));
        } catch (UnusableInputException damaged) {
            LOG.warn("Study {}: its lesions get new tracking UIDs: {}", study, damaged.getMessage());
            return current;
        }
    }
}
