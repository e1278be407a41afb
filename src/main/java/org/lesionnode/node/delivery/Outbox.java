package org.lesionnode.node.delivery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.Strings;
import org.lesionnode.Causes;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.queue.DeadLetter;
import org.lesionnode.node.queue.Delivery;
import org.lesionnode.node.queue.Outcome;
import org.lesionnode.node.queue.QueueMessage;
import org.lesionnode.node.queue.ZipPayload;
import org.lesionnode.node.store.Catalogue;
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
    private final ResultIssuer issuer;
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
        this.issuer = new ResultIssuer(catalogue, store, destinations);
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
                // The process may have died after it filed this outcome, and before it queued the deliveries.
                return catalogue
                        .studies()
                        .find(outcome.study())
                        .filter(study -> study.inputs().equals(outcome.inputs()))
                        .map(study -> unsent(study.id()))
                        .orElse(List.of());
            }
            List<QueueMessage> next = metrics.time("filing", () -> {
                List<Path> files = results == null ? List.of() : results.unpack(folder.folder());
                return outcome.servesAsPriorOnly() ? filePrior(outcome, folder) : fileStudy(outcome, files, folder);
            });
            outcome.stageMillis().forEach((stage, millis) -> metrics.finished(stage, Duration.ofMillis(millis)));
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
            return conclude(Outcome.failed(outcome.study(), outcome.inputs(), cause));
        }
    }

    private boolean isAwaited(Outcome outcome) {
        StudyRecord study = catalogue.studies().find(outcome.study()).orElse(null);
        if (study == null) {
            LOG.warn(
                    "Study {} was erased, or is not this node's: two nodes must not share one broker", outcome.study());
            return false;
        }
        boolean awaited =
                study.hasFiles() && study.inputs().equals(outcome.inputs()) && study.state() != StudyState.ANALYSED;
        if (!awaited) {
            LOG.info("Study {}: dropped an outcome that is no longer awaited", study.id());
        }
        return awaited;
    }

    /** Nothing is ever sent for a prior. */
    private List<QueueMessage> filePrior(Outcome outcome, ScratchFolder folder) throws IOException {
        priors.file(outcome, folder.folder());
        priors.reconsiderAround(outcome.study());
        if (outcome.state() == StudyState.ANALYSED) {
            LOG.info("Study {}: examined as a prior", outcome.study());
        } else {
            LOG.warn("Study {}: cannot serve as a prior: {}", outcome.study(), outcome.detail());
        }
        return List.of();
    }

    private List<QueueMessage> fileStudy(Outcome outcome, List<Path> files, ScratchFolder folder) throws IOException {
        StudyId study = outcome.study();
        if (outcome.state() == StudyState.ANALYSED) {
            if (!issuer.issue(outcome, files, folder)) {
                return List.of();
            }
            store.keepPreviews(study, files, folder);
        } else if (catalogue.results().current(study).isEmpty()) {
            fileRefusal(outcome, folder);
        } else if (outcome.state() == StudyState.REFUSED) {
            catalogue.overrides().revert(study);
        }
        priors.file(outcome, folder.folder());
        return conclude(outcome);
    }

    /** An analysis that comes to nothing leaves the study's result as it is. */
    private List<QueueMessage> conclude(Outcome outcome) {
        StudyId study = outcome.study();
        boolean analysed = outcome.state() == StudyState.ANALYSED;
        String stands = catalogue
                .results()
                .current(study)
                .filter(unused -> !analysed)
                .map(result -> " Version " + result.version() + " of its result stands.")
                .orElse("");
        catalogue.database().transaction(() -> {
            catalogue
                    .studies()
                    .concluded(
                            study,
                            outcome.inputs(),
                            outcome.state(),
                            stands.isEmpty()
                                    ? outcome.detail()
                                    : Strings.CS.appendIfMissing(outcome.detail(), ".") + stands);
            priors.reconsiderAround(study);
        });
        metrics.outcome(outcome.state(), outcome.figures());
        if (analysed) {
            LOG.info("Study {}: analysed", study);
        } else {
            LOG.warn("Study {}: not analysed: {}", study, outcome.detail());
        }
        List<QueueMessage> next = new ArrayList<>(unsent(study));
        if (outcome.state() == StudyState.FAILED) {
            next.add(new DeadLetter(study, outcome.detail()));
        }
        return next;
    }

    private List<QueueMessage> unsent(StudyId study) {
        return catalogue.deliveries().unsent(study).stream()
                .<QueueMessage>map(Delivery::firstAttempt)
                .toList();
    }

    private void fileRefusal(Outcome outcome, ScratchFolder folder) throws IOException {
        if (!reportRefusals) {
            return;
        }
        StudyId study = outcome.study();
        try {
            Instant now = Instant.now();
            Path report = Results.writeRefusal(
                    Study.read(data.images(study)),
                    outcome.detail(),
                    folder.folder(),
                    now,
                    destinations.anyRejects() ? now.toString() : "");
            store.keepSeries(study, SeriesNames.REFUSAL, List.of(report), folder);
            var unused = catalogue.resultSeries().note(study, SeriesNames.REFUSAL);
            destinations.all().stream()
                    .filter(destination -> destination.takes(SeriesNames.REFUSAL, false))
                    .forEach(destination ->
                            catalogue.deliveries().addIfAbsent(study, 0, SeriesNames.REFUSAL, destination.name()));
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: its headers allow no report of the refusal", study, failure);
        }
    }
}
