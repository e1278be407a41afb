package org.lesionnode.node.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Causes;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.Examiner;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.result.Issue;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.ZipPayload;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.ScratchFolder;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a job into its outcome. It keeps nothing between jobs, so any number can share a queue. */
public final class JobProcessor {
    private static final Logger LOG = LoggerFactory.getLogger(JobProcessor.class);

    private final Analyser analyser;
    private final @Nullable Examiner examiner;
    private final Supplier<String> device;
    private final int maxAttempts;
    private final Duration timeLimit;
    private final ScratchFolder scratch;

    /** The examiner takes the analyser's place for a visit that is to be kept. */
    public JobProcessor(
            Analyser analyser,
            @Nullable Examiner examiner,
            Supplier<String> device,
            int maxAttempts,
            Duration timeLimit,
            ScratchFolder scratch) {
        this.timeLimit = timeLimit;
        this.analyser = analyser;
        this.examiner = examiner;
        this.device = device;
        this.maxAttempts = maxAttempts;
        this.scratch = scratch;
    }

    /** The broker counts the attempts, since a worker that dies cannot. Throwing asks for another. */
    public Outcome analyse(Job job, int attempt) throws IOException {
        try (ZipPayload images = job.images();
                ScratchFolder folder = scratch.subfolder()) {
            if (attempt > maxAttempts) {
                return failed(job, "the worker stopped");
            }
            LOG.info("Study {}: analysing{}", job.study(), attempt > 1 ? ", attempt " + attempt : "");
            images.unpack(folder.folder());
            return TimeLimit.run(
                    timeLimit, stages -> analyse(job, folder, stages, attempt > 1 && attempt == maxAttempts));
        } catch (UnusableInputException unusable) {
            return Outcome.refused(job.study(), job.inputs(), unusable);
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError | AssertionError failure) {
            LOG.error("Study {}: attempt {} of {} failed", job.study(), attempt, maxAttempts, failure);
            String kind = failure instanceof TimeLimit.Exceeded ? Causes.of(failure) : Causes.kindOf(failure);
            if (attempt < maxAttempts) {
                throw new IOException("Study " + job.study() + " goes back to the queue: " + kind, failure);
            }
            return failed(job, kind);
        }
    }

    private Outcome analyse(Job job, ScratchFolder folder, StageTimes stages, boolean lastChance) throws IOException {
        StudyAnalysis analysis = new StudyAnalysis(job.study(), job.request(), stages, folder.folder());
        return Study.read(folder.folder(), job.rules())
                .choose()
                .withWarnings(job.warnings())
                .withFallback(
                        stages,
                        (chosen, visit) -> Uncheck.get(() -> {
                            StudyAnalysis.Result result = analysis.run(chosen, visit, analyser, examiner, lastChance);
                            return outcomeOf(job, chosen, visit, result, stages, folder);
                        }));
    }

    private Outcome outcomeOf(
            Job job,
            ChosenSeries chosen,
            Visit visit,
            StudyAnalysis.Result result,
            StageTimes stages,
            ScratchFolder folder)
            throws IOException {
        AnalysisRequest request = job.request();
        Path output = folder.subfolder().folder();
        List<Path> files = new ArrayList<>();
        if (!job.servesAsPriorOnly()) {
            Results results = Results.of(chosen, visit.flair(), result.findings(), result.prior(), job.emptyFrames());
            stages.run(
                            "results",
                            () -> Uncheck.get(() -> results.write(
                                    request.kinds(), output, new Issue(Instant.now(), request.predecessor()))))
                    .forEach(written -> files.add(written.file()));
            if (job.order() != null) {
                files.addAll(stages.run("previews", () -> Uncheck.get(() -> results.writePreviews(output))));
            }
        }
        if (result.record() != null) {
            files.add(Files.write(
                    output.resolve(VisitTable.fileName(job.study())),
                    result.record().toBytes()));
        }
        List<String> warnings = new ArrayList<>(chosen.warnings());
        result.prior()
                .change()
                .ifPresent(unused -> warnings.addAll(request.prior().warnings()));
        FindingsSummary figures = FindingsSummary.of(result.findings(), result.prior(), warnings, device.get());
        return new Outcome(
                job.study(),
                job.inputs(),
                StudyState.ANALYSED,
                figures.summary(),
                stages.millis(),
                figures,
                ZipPayload.of(files, scratch));
    }

    private Outcome failed(Job job, String how) {
        return Outcome.failed(
                job.study(), job.inputs(), "The analysis failed " + maxAttempts + " times (" + how + ").");
    }
}
