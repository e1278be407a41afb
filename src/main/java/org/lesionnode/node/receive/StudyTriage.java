package org.lesionnode.node.receive;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.lesionnode.Causes;
import org.lesionnode.dicom.ChosenSeries;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.queue.AnalysisRequest;
import org.lesionnode.node.queue.Job;
import org.lesionnode.node.queue.JobFactory;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.queue.Succession;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.DetailsTable;
import org.lesionnode.node.store.IssuedResult;
import org.lesionnode.node.store.PriorLink;
import org.lesionnode.node.store.StudyMetadata;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.StudyTable;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides from a complete study's headers what is to be done with it. */
public final class StudyTriage {
    private static final Logger LOG = LoggerFactory.getLogger(StudyTriage.class);
    private static final String NO_INPUTS = "none";

    private final DataFolder data;
    private final Inbox inbox;
    private final Catalogue catalogue;
    private final StudyPlanner planner;
    private final StudyTable studies;
    private final DetailsTable details;
    private final PriorSelector priors;
    private final Metrics metrics;
    private final JobFactory jobs;
    private final Wanted wanted;

    /**
     * What the destinations ask of every result.
     *
     * @param rejectionNotes whether any of them is told to reject replaced results
     */
    public record Wanted(Set<ResultKind> kinds, boolean rejectionNotes) {}

    public StudyTriage(
            DataFolder data,
            Inbox inbox,
            Catalogue catalogue,
            PriorSelector priors,
            Metrics metrics,
            JobFactory jobs,
            StudyPlanner planner,
            Wanted wanted) {
        this.catalogue = catalogue;
        this.planner = planner;
        this.data = data;
        this.inbox = inbox;
        this.studies = catalogue.studies();
        this.details = catalogue.details();
        this.priors = priors;
        this.metrics = metrics;
        this.jobs = jobs;
        this.wanted = wanted;
    }

    public TriageResult decide(StudyRecord study) throws IOException {
        if (inbox.limit().isFull()) {
            return new TriageResult.AwaitQueue(study);
        }
        return data.withoutErasure(
                () -> inbox.isUntouched(study) ? examine(study) : new TriageResult.AwaitImages(study));
    }

    private TriageResult examine(StudyRecord study) throws IOException {
        long start = System.nanoTime();
        try {
            StudyPlanner.Plan plan = planner.of(study);
            if (!study.hasOrAwaitsResults()) {
                StudyMetadata.examinationIn(data.images(study.id()))
                        .ifPresent(examination -> describe(study.id(), examination, plan));
            }
            return plan.admission().skip() ? skip(study, plan.admission().reason()) : ofUsable(study, plan);
        } catch (UnusableInputException unusable) {
            return ofUnusable(study, Outcome.refused(study.id(), NO_INPUTS, unusable));
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: its headers could not be examined", study.id(), failure);
            String cause = "The headers could not be examined (" + Causes.kindOf(failure) + ").";
            return ofUnusable(study, Outcome.failed(study.id(), NO_INPUTS, cause));
        } finally {
            metrics.finished("series selection", Duration.ofNanos(System.nanoTime() - start));
        }
    }

    /** Once the broker has the message. Until then, a restart brings the study to triage again. */
    public void markQueued(QueueMessage message) {
        studies.queued(message.study());
    }

    public void markUnchanged(TriageResult result) {
        studies.unchanged(result.study());
        LOG.info(
                "Study {}: no new images in the selected series, so no new results",
                result.study().id());
    }

    private void describe(StudyId study, Examination examination, StudyPlanner.Plan plan) {
        catalogue.database().transaction(() -> {
            details.describe(study, StudyMetadata.of(examination, plan.headers()));
            catalogue.patients().index(study, examination.patient());
        });
    }

    private TriageResult skip(StudyRecord study, String reason) throws IOException {
        if (!inbox.isUntouched(study)) {
            return new TriageResult.AwaitImages(study);
        }
        priors.skipped(study.id());
        studies.skipped(study, reason);
        metrics.outcome(StudyState.SKIPPED, null);
        return new TriageResult.Skip(study, reason);
    }

    private TriageResult ofUsable(StudyRecord study, StudyPlanner.Plan plan) throws IOException {
        StudyId id = study.id();
        ChosenSeries chosen = plan.headers().choose();
        if (!inbox.isUntouched(study)) {
            return new TriageResult.AwaitImages(study);
        }
        Examination examination =
                StudyMetadata.examinationIn(chosen.files().get(0)).orElse(null);
        if (examination != null && study.hasOrAwaitsResults()) {
            describe(id, examination, plan);
        }
        priors.describe(id, examination, chosen);

        boolean analysed = study.state() == StudyState.ANALYSED;
        boolean sameWork = (analysed || study.state() == StudyState.QUEUED) && plan.wasSent(study, chosen);
        if (sameWork
                && !(analysed
                        && (priors.hasNewPrior(id)
                                || catalogue
                                        .results()
                                        .current(id)
                                        .filter(IssuedResult::comparisonFailed)
                                        .isPresent()))) {
            return analysed && priors.lacksRecord(id) && examination != null
                    ? new TriageResult.AnalyseAsPrior(
                            study, jobs.forRecord(id, plan.choice(), chosen, examination.date()))
                    : new TriageResult.Unchanged(study);
        }
        if (priors.mustWait(id)) {
            return new TriageResult.AwaitPrior(study);
        }
        long bytes = chosen.filesWithFallbacks().stream()
                .mapToLong(file -> file.toFile().length())
                .sum();
        return inbox.limit().admits(bytes) ? analyse(study, plan, chosen, bytes) : new TriageResult.AwaitQueue(study);
    }

    private TriageResult analyse(StudyRecord study, StudyPlanner.Plan plan, ChosenSeries chosen, long bytes)
            throws IOException {
        StudyId id = study.id();
        PriorLink prior = priors.linkOf(id);
        AnalysisRequest request =
                priors.requestFor(id, wanted.kinds()).with(plan.admission().pack(), successionOf(id, prior));
        Job job = jobs.forResults(id, plan.inputsOf(chosen), plan.choice(), chosen, request);
        if (!priors.linkOf(id).equals(prior)) {
            return new TriageResult.AwaitPrior(study);
        }
        catalogue.database().transaction(() -> {
            studies.chosen(study, job.inputs(), bytes);
            catalogue.visits().sentForAnalysis(id, prior);
        });
        LOG.info("Study {}: chose {}", id, SafeNames.oneLine(String.join("; ", chosen.reasons())));
        if (request.prior().study() != null) {
            LOG.info("Study {}: its prior is {}", id, request.prior().study());
        }
        return new TriageResult.Analyse(study, job);
    }

    private Succession successionOf(StudyId study, PriorLink prior) throws IOException {
        IssuedResult current = catalogue.results().current(study).orElse(null);
        Succession.SeenResult signs = catalogue
                .corrections()
                .accepted(study)
                .flatMap(correction -> correction.seenVersion() == 0
                        ? Optional.of(Succession.SeenResult.NOTHING)
                        : catalogue
                                .results()
                                .find(study, correction.seenVersion())
                                .filter(seen -> seen.prior().equals(prior) || prior.equals(PriorLink.NONE))
                                .map(Succession.SeenResult::of))
                .orElse(null);
        return current == null
                ? new Succession(
                        0,
                        catalogue.resultSeries().note(study, SeriesNames.REFUSAL).stream()
                                .toList(),
                        signs,
                        wanted.rejectionNotes())
                : new Succession(current.version(), current.reports(), signs, wanted.rejectionNotes());
    }

    /** A stray series that comes after the images were deleted must not earn an analysed study a refusal. */
    private TriageResult ofUnusable(StudyRecord study, Outcome outcome) {
        if (!inbox.isUntouched(study)) {
            return new TriageResult.AwaitImages(study);
        }
        if (study.state() != StudyState.QUEUED) {
            priors.clearExpectation(study.id());
        }
        // A study whose job was lost must still come to an end, and its result stands.
        if (study.hasOrAwaitsResults() && study.state() != StudyState.CHOSEN) {
            return new TriageResult.Unchanged(study);
        }
        studies.chosen(study, outcome.inputs(), 0);
        return new TriageResult.Refuse(study, outcome);
    }
}
