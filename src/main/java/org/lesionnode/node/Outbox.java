package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.StudyRecord.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Files each outcome's results and visit, and says what is owed to whom. */
final class Outbox {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);

    private final DataFolder data;
    private final Records records;
    private final ResultStore store;
    private final Priors priors;
    private final Metrics metrics;
    private final DeliverySettings settings;

    Outbox(DataFolder data, Records records, Priors priors, Metrics metrics, DeliverySettings settings) {
        this.data = data;
        this.records = records;
        this.store = new ResultStore(data);
        this.priors = priors;
        this.metrics = metrics;
        this.settings = settings;
    }

    /** Returns a {@link Delivery} for each series and destination, and a {@link DeadLetter} for a failure. */
    public List<QueueMessage> file(Outcome outcome) throws IOException {
        try (Parcel results = outcome.results();
                Scratch folder = data.scratch().subfolder()) {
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

    private boolean isAwaited(Outcome outcome) {
        StudyRecord study = records.studies().find(outcome.study()).orElse(null);
        if (study == null) {
            LOG.error("Study {} is not this node's: two nodes must not share one broker", outcome.study());
            return false;
        }
        boolean awaited = study.hasFiles()
                && study.inputs().equals(outcome.inputs())
                && (study.state() != State.ANALYSED || outcome.state() == State.ANALYSED);
        if (!awaited) {
            LOG.info("Study {}: dropped an outcome that is no longer awaited", study.id());
        }
        return awaited;
    }

    /** Nothing is ever sent for a prior. */
    private static List<QueueMessage> notePrior(Outcome outcome) {
        if (outcome.state() == State.ANALYSED) {
            LOG.info("Study {}: examined as a prior", outcome.study());
        } else {
            LOG.warn("Study {}: cannot serve as a prior: {}", outcome.study(), outcome.detail());
        }
        return List.of();
    }

    private List<QueueMessage> fileStudy(Outcome outcome, List<Path> files, Scratch folder) throws IOException {
        StudyId study = outcome.study();
        DeliveryLedger ledger = records.deliveries();
        List<String> series;
        if (outcome.state() == State.ANALYSED) {
            series = store.keep(study, files, folder);
            ledger.withdraw(study, ResultStore.REFUSAL);
        } else {
            series = fileRefusal(outcome, folder);
        }
        for (String name : series) {
            settings.all().stream()
                    .filter(destination -> ResultStore.isFor(destination, name))
                    .forEach(destination -> ledger.owe(study, name, destination.name()));
        }
        conclude(outcome, series);
        List<QueueMessage> next = new ArrayList<>();
        ledger.unsent(study).stream()
                .filter(entry -> series.contains(entry.series()))
                .forEach(entry -> next.add(entry.firstAttempt()));
        if (outcome.state() == State.FAILED) {
            next.add(new DeadLetter(study, outcome.detail()));
        }
        return next;
    }

    private void conclude(Outcome outcome, List<String> series) {
        records.details().conclude(outcome.study(), outcome.figures(), series);
        records.studies().concluded(outcome.study(), outcome.inputs(), outcome.state(), outcome.detail());
        metrics.outcome(outcome);
        if (outcome.state() == State.ANALYSED) {
            LOG.info("Study {}: analysed", outcome.study());
        } else {
            LOG.warn("Study {}: not analysed: {}", outcome.study(), outcome.detail());
        }
    }

    private List<String> fileRefusal(Outcome outcome, Scratch folder) throws IOException {
        if (!settings.reportRefusals()) {
            return List.of();
        }
        try {
            Study study = Study.read(data.images(outcome.study()));
            Path report = Results.writeRefusal(study, outcome.detail(), folder.folder());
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
