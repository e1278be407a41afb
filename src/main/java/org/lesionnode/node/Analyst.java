package org.lesionnode.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.function.Uncheck;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.StudyRecord.State;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a job into its outcome. It keeps nothing between jobs, so any number can share a queue. */
final class Analyst {
    private static final Logger LOG = LoggerFactory.getLogger(Analyst.class);

    private final WorkerSettings settings;
    private final int maxAttempts;
    private final Scratch scratch;

    Analyst(WorkerSettings settings, Scratch scratch) {
        this.settings = settings;
        this.maxAttempts = settings.attempts();
        this.scratch = scratch;
    }

    /** The broker counts the attempts, since a worker that dies cannot. Throwing asks for another. */
    public Outcome analyse(Job job, int attempt) throws IOException {
        try (Parcel images = job.images();
                Scratch folder = scratch.subfolder()) {
            if (attempt > maxAttempts) {
                return failed(job, "the worker stopped");
            }
            LOG.info("Study {}: analysing{}", job.study(), attempt > 1 ? ", attempt " + attempt : "");
            images.unpack(folder.folder());
            return analyse(job, folder, attempt > 1 && attempt == maxAttempts);
        } catch (UnusableInputException unusable) {
            return Outcome.refused(job.study(), job.inputs(), unusable);
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError | AssertionError failure) {
            LOG.error("Study {}: attempt {} of {} failed", job.study(), attempt, maxAttempts, failure);
            String kind = failure.getClass().getSimpleName();
            if (attempt < maxAttempts) {
                throw new IOException("Study " + job.study() + " goes back to the queue after " + kind, failure);
            }
            return failed(job, kind);
        }
    }

    private Outcome analyse(Job job, Scratch folder, boolean lastChance) throws IOException {
        Map<String, Long> stageMillis = new ConcurrentHashMap<>();
        StageListener stages = (stage, took) -> stageMillis.merge(stage, took.toMillis(), Long::sum);
        Order order = Objects.requireNonNullElse(job.order(), Order.OF_THE_FIRST_RELEASE);
        Reading reading = new Reading(job.study(), order, stages, folder.folder());
        ChosenSeries chosen = Study.read(folder.folder(), job.rules()).choose().withWarnings(job.warnings());
        Visit visit = stages.run("conversion", chosen::visit);
        Reading.Result read = reading.of(chosen, visit, settings, lastChance);

        Path output = folder.subfolder().folder();
        List<Path> files = new ArrayList<>();
        if (!job.servesAsPriorOnly()) {
            Results results = Results.of(chosen, visit.flair(), read.findings(), read.prior(), job.emptyFrames());
            stages.run("results", () -> Uncheck.get(() -> results.write(order.kinds(), output)))
                    .forEach(result -> files.add(result.file()));
            if (job.order() != null) {
                files.addAll(stages.run("previews", () -> Uncheck.get(() -> results.writePreviews(output))));
            }
        }
        if (read.record() != null) {
            files.add(Files.write(
                    output.resolve(Visits.fileName(job.study())), read.record().toBytes()));
        }
        List<String> warnings = new ArrayList<>(chosen.warnings());
        read.prior().change().ifPresent(unused -> warnings.addAll(order.prior().warnings()));
        Figures figures = Figures.of(
                read.findings(), read.prior(), warnings, settings.device().get());
        return new Outcome(
                job.study(),
                job.inputs(),
                State.ANALYSED,
                figures.summary(),
                stageMillis,
                figures,
                Parcel.of(files, scratch));
    }

    private Outcome failed(Job job, String how) {
        return Outcome.failed(
                job.study(), job.inputs(), "The analysis failed " + maxAttempts + " times (" + how + ").");
    }
}
