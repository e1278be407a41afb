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
import org.lesionnode.Causes;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.ZipPayload;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.VisitTable;
import org.lesionnode.result.Result;
import org.lesionnode.result.ResultJson;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a job into its outcome. It keeps nothing between jobs, so any number can share a queue. */
public final class JobProcessor {
    private static final Logger LOG = LoggerFactory.getLogger(JobProcessor.class);

    private final Pipelines pipelines;
    private final Supplier<String> device;
    private final int maxAttempts;
    private final Duration timeLimit;
    private final ScratchFolder scratch;

    public JobProcessor(
            Pipelines pipelines, Supplier<String> device, int maxAttempts, Duration timeLimit, ScratchFolder scratch) {
        this.timeLimit = timeLimit;
        this.pipelines = pipelines;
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
            String kind = failure instanceof WorkerException ? Causes.of(failure) : Causes.kindOf(failure);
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
                            ChosenSeries warned = chosen.withWarnings(analysis.warningsFor(chosen));
                            StudyAnalysis.StudyFindings found = analysis.run(
                                    warned, visit, pipelines.with(job.request().pack()), lastChance);
                            Results made = Results.drawn(
                                    warned,
                                    visit::flair,
                                    found.findings(),
                                    found.prior(),
                                    found.review(),
                                    job.emptyFrames());
                            if (analysis.versions().wouldDisplaceGoodResult(made.result())) {
                                return Outcome.failed(
                                        job.study(),
                                        job.inputs(),
                                        found.prior().whyNotCompared().orElseThrow());
                            }
                            Results results = made.issuedAs(analysis.versions().issue(made.result(), Instant.now()));
                            return outcomeOf(job, warned, results, found, stages, folder);
                        }));
    }

    private Outcome outcomeOf(
            Job job,
            ChosenSeries chosen,
            Results results,
            StudyAnalysis.StudyFindings found,
            StageTimes stages,
            ScratchFolder folder)
            throws IOException {
        Path output = folder.subfolder().folder();
        List<Path> files = new ArrayList<>();
        if (!job.servesAsPriorOnly()) {
            stages.run(
                            "results",
                            () -> Uncheck.get(() -> results.write(job.request().kinds(), output)))
                    .forEach(written -> files.add(written.file()));
            files.add(Files.writeString(output.resolve(Result.FILE), ResultJson.text(results.result())));
            if (job.order() != null) {
                files.addAll(stages.run("previews", () -> Uncheck.get(() -> results.writePreviews(output))));
                files.addAll(stages.run(
                        "close-ups",
                        () -> Uncheck.get(
                                () -> results.writeReview(found.review().decided(), found.lastNumber(), output))));
            }
        }
        if (found.record() != null) {
            files.add(Files.write(
                    output.resolve(VisitTable.fileName(job.study())),
                    found.record().toBytes()));
            if (!job.servesAsPriorOnly()) {
                files.add(Files.write(
                        output.resolve(Job.REPORTED_IDS_FILE),
                        found.record().idsAlone().toBytes()));
            }
        }
        FindingsSummary figures = FindingsSummary.of(results.result(), device.get(), chosen.flairFingerprint());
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
