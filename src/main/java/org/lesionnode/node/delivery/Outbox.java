package org.lesionnode.node.delivery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.Causes;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.dicom.result.Issue;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.queue.DeadLetter;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.queue.ZipPayload;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Files each outcome's results and visit, and lists the deliveries that follow from it. */
public final class Outbox {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

    private static final int FILING_ATTEMPTS = 4;

    private final DataFolder data;
    private final Catalogue catalogue;
    private final ResultStore store;
    private final PriorSelector priors;
    private final Metrics metrics;
    private final Destinations destinations;
    private final boolean reportRefusals;

    public Outbox(
            DataFolder data,
            Catalogue catalogue,
            PriorSelector priors,
            Metrics metrics,
            Destinations destinations,
            boolean reportRefusals) {
        this.data = data;
        this.catalogue = catalogue;
        this.store = new ResultStore(data);
        this.priors = priors;
        this.metrics = metrics;
        this.destinations = destinations;
        this.reportRefusals = reportRefusals;
    }

    /** What waits for a destination that no longer takes its kind could never be got rid of otherwise. */
    public void withdrawDisabledOutputs() {
        catalogue.deliveries().allUnsent().stream()
                .filter(row -> destinations
                        .named(row.destination())
                        .filter(each -> !each.takes(row.series()))
                        .isPresent())
                .forEach(catalogue.deliveries()::withdraw);
    }

    /** Returns a {@link Delivery} for each series and destination, and a {@link DeadLetter} for a failure. */
    public List<QueueMessage> file(Outcome outcome) throws IOException {
        return data.withoutErasure(() -> fileIfAwaited(outcome));
    }

    private List<QueueMessage> fileIfAwaited(Outcome outcome) throws IOException {
        try (ZipPayload results = outcome.results();
                ScratchFolder folder = data.scratch().subfolder()) {
            if (!outcome.servesAsPriorOnly() && !isAwaited(outcome)) {
                return List.of();
            }
            List<QueueMessage> next = metrics.time("filing", () -> {
                List<Path> files = results == null ? List.of() : results.unpack(folder.folder());
                priors.file(outcome, folder.folder());
                return outcome.servesAsPriorOnly() ? notePrior(outcome) : fileStudy(outcome, files, folder);
            });
            outcome.stageMillis().forEach((stage, millis) -> metrics.finished(stage, Duration.ofMillis(millis)));
            priors.reconsiderAround(outcome.study());
            return next;
        }
    }

    /** As {@link #file}, but an outcome that fails attempt after attempt ends as a failed study, which can be retried. */
    public List<QueueMessage> fileOrGiveUp(Outcome outcome, int attempt) throws IOException {
        try {
            return file(outcome);
        } catch (IOException | RuntimeException failure) {
            if (attempt < FILING_ATTEMPTS) {
                throw failure;
            }
            LOG.error("Study {}: its results cannot be filed", outcome.study(), failure);
            priors.clearExpectation(outcome.study());
            if (outcome.servesAsPriorOnly()) {
                return List.of();
            }
            String cause = "The results could not be stored (" + Causes.kindOf(failure) + ").";
            conclude(Outcome.failed(outcome.study(), outcome.inputs(), cause), List.of());
            return List.of(new DeadLetter(outcome.study(), cause));
        }
    }

    private boolean isAwaited(Outcome outcome) {
        StudyRecord study = catalogue.studies().find(outcome.study()).orElse(null);
        if (study == null) {
            LOG.warn(
                    "Study {} was erased, or is not this node's: two nodes must not share one broker", outcome.study());
            return false;
        }
        boolean awaited = study.hasFiles()
                && study.inputs().equals(outcome.inputs())
                && (study.state() != StudyState.ANALYSED || outcome.state() == StudyState.ANALYSED);
        if (!awaited) {
            LOG.info("Study {}: dropped an outcome that is no longer awaited", study.id());
        }
        return awaited;
    }

    /** Nothing is ever sent for a prior. */
    private static List<QueueMessage> notePrior(Outcome outcome) {
        if (outcome.state() == StudyState.ANALYSED) {
            LOG.info("Study {}: examined as a prior", outcome.study());
        } else {
            LOG.warn("Study {}: cannot serve as a prior: {}", outcome.study(), outcome.detail());
        }
        return List.of();
    }

    private List<QueueMessage> fileStudy(Outcome outcome, List<Path> files, ScratchFolder folder) throws IOException {
        StudyId study = outcome.study();
        DeliveryTable deliveries = catalogue.deliveries();
        List<String> series;
        if (outcome.state() == StudyState.ANALYSED) {
            series = store.keep(study, files, folder);
            deliveries.withdraw(study, ResultStore.REFUSAL);
            settleCorrection(outcome, series);
        } else if (catalogue.steering().of(study).revision() > 0
                && catalogue.details().latestReport(study).isPresent()) {
            // A request that comes to nothing leaves the results in the PACS as they are.
            conclude(outcome, catalogue.details().results(study).orElse(List.of()));
            return outcome.state() == StudyState.FAILED ? List.of(new DeadLetter(study, outcome.detail())) : List.of();
        } else {
            series = fileRefusal(outcome, folder);
        }
        boolean signedOff = catalogue.corrections().areSignedOff(study, series);
        for (String name : series) {
            destinations.all().stream()
                    .filter(destination -> destination.takes(name, signedOff))
                    .forEach(destination -> deliveries.addIfAbsent(study, name, destination.name()));
        }
        for (String name : series) {
            store.reportIn(study, name).ifPresent(report -> catalogue.details().reported(study, report));
        }
        conclude(outcome, series);
        List<QueueMessage> next = new ArrayList<>();
        deliveries.unsent(study).stream()
                .filter(entry -> series.contains(entry.series()))
                .forEach(entry -> next.add(Delivery.firstAttempt(entry)));
        if (outcome.state() == StudyState.FAILED) {
            next.add(new DeadLetter(study, outcome.detail()));
        }
        return next;
    }

    private void settleCorrection(Outcome outcome, List<String> series) {
        StudyId study = outcome.study();
        CorrectionTable corrections = catalogue.corrections();
        Provenance.Review review =
                outcome.figures() == null ? null : outcome.figures().review();
        corrections.accepted(study).ifPresent(row -> {
            if (review != null && corrections.inForce(study).orElseThrow().id().equals(review.id())) {
                catalogue.database().transaction(() -> {
                    corrections.applied(row, review, series);
                    catalogue.steering().reissueFollowersOf(study);
                });
            } else if (catalogue
                    .studies()
                    .find(study)
                    .filter(now -> now.arrivals() == now.examined())
                    .isPresent()) {
                corrections.refuse(
                        row,
                        row.reader(),
                        "The study was analysed without it: another FLAIR is used now, or the worker is of an earlier release.");
            }
        });
    }

    private void conclude(Outcome outcome, List<String> series) {
        catalogue.details().conclude(outcome.study(), outcome.figures(), series);
        catalogue.studies().concluded(outcome.study(), outcome.inputs(), outcome.state(), outcome.detail());
        metrics.outcome(outcome.state(), outcome.figures());
        if (outcome.state() == StudyState.ANALYSED) {
            LOG.info("Study {}: analysed", outcome.study());
        } else {
            LOG.warn("Study {}: not analysed: {}", outcome.study(), outcome.detail());
        }
    }

    private List<String> fileRefusal(Outcome outcome, ScratchFolder folder) throws IOException {
        if (!reportRefusals) {
            return List.of();
        }
        try {
            Study study = Study.read(data.images(outcome.study()));
            Path report = Results.writeRefusal(
                    study,
                    outcome.detail(),
                    folder.folder(),
                    new Issue(
                            Instant.now(),
                            catalogue.details().latestReport(outcome.study()).orElse(null)));
            store.keepSeries(outcome.study(), ResultStore.REFUSAL, List.of(report), folder);
            return List.of(ResultStore.REFUSAL);
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: its headers allow no report of the refusal", outcome.study(), failure);
            return List.of();
        }
    }
}
