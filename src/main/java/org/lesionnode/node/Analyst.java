package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.lesion.Findings;
import org.lesionnode.node.StudyRecord.State;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a job into its outcome. It keeps nothing between jobs, so any number can share a queue. */
final class Analyst {
    private static final Logger LOG = LoggerFactory.getLogger(Analyst.class);

    private final Analyser analyser;
    private final int maxAttempts;
    private final Scratch scratch;

    Analyst(WorkerSettings settings, Scratch scratch) {
        this.analyser = settings.analyser();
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
            return analyse(job, folder);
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

    private Outcome analyse(Job job, Scratch folder) throws IOException {
        Map<String, Long> stageMillis = new ConcurrentHashMap<>();
        StageListener stages = (stage, took) -> stageMillis.merge(stage, took.toMillis(), Long::sum);

        ChosenSeries chosen = Study.read(folder.folder(), job.rules()).choose().withWarnings(job.warnings());
        Visit visit = stages.run("conversion", chosen::visit);
        Findings findings = analyser.analyse(visit, stages);
        List<Path> results = stages.run("results", () -> write(job, chosen, findings, folder.unusedPath()));

        return new Outcome(
                job.study(), job.inputs(), State.ANALYSED, summary(findings), stageMillis, Parcel.of(results, scratch));
    }

    private static List<Path> write(Job job, ChosenSeries chosen, Findings findings, Path folder) {
        try {
            return Results.write(chosen, findings, folder, job.emptyFrames());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private Outcome failed(Job job, String how) {
        return Outcome.failed(
                job.study(), job.inputs(), "The analysis failed " + maxAttempts + " times (" + how + ").");
    }

    private static String summary(Findings findings) {
        int count = findings.lesions().size();
        String totals = String.format(
                Locale.ROOT, "%d %s, %.2f ml.", count, count == 1 ? "lesion" : "lesions", findings.volumeMm3() / 1000);
        return (totals + " " + String.join(" ", findings.warnings())).strip();
    }
}
