package org.lesionnode.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.FilenameUtils;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.Study;
import org.lesionnode.node.StudyRecord.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Files each outcome's results, and says what is owed to whom. The first copy of a series is the one that stays. */
final class Outbox {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    /** One name whatever the reason, so that a study that trickles in earns one refusal and not one a series. */
    private static final String REFUSAL = "refusal";

    private final DataFolder data;
    private final Catalogue catalogue;
    private final DeliveryLedger ledger;
    private final Metrics metrics;
    private final Set<String> destinations;
    private final boolean reportRefusals;

    Outbox(DataFolder data, Catalogue catalogue, DeliveryLedger ledger, Metrics metrics, DeliverySettings settings) {
        this.data = data;
        this.catalogue = catalogue;
        this.ledger = ledger;
        this.metrics = metrics;
        this.destinations = settings.destinations().keySet();
        this.reportRefusals = settings.reportRefusals();
    }

    /** Returns a {@link Delivery} for each series and destination, and a {@link DeadLetter} for a failure. */
    public List<QueueMessage> file(Outcome outcome) throws IOException {
        StudyId study = outcome.study();
        try (Parcel results = outcome.results();
                Scratch folder = data.scratch().subfolder()) {
            StudyRecord known = catalogue.find(study).orElse(null);
            if (known == null) {
                LOG.error("Study {} is not this node's: two nodes must not share one broker", study);
                return List.of();
            }
            if (!awaits(known, outcome)) {
                LOG.info("Study {}: dropped an outcome that is no longer awaited", study);
                return List.of();
            }
            List<String> series = results == null ? fileRefusal(outcome, folder) : fileResults(study, results, folder);
            series.forEach(name -> destinations.forEach(destination -> ledger.owe(study, name, destination)));
            conclude(outcome);

            List<QueueMessage> next = new ArrayList<>();
            ledger.unsent(study).stream()
                    .filter(entry -> series.contains(entry.series()))
                    .forEach(entry -> next.add(entry.firstAttempt()));
            if (outcome.state() == State.FAILED) {
                next.add(new DeadLetter(study, outcome.detail()));
            }
            return next;
        }
    }

    private static boolean awaits(StudyRecord study, Outcome outcome) {
        return study.hasFiles()
                && study.inputs().equals(outcome.inputs())
                && (study.state() != State.ANALYSED || outcome.state() == State.ANALYSED);
    }

    private void conclude(Outcome outcome) {
        catalogue.concluded(outcome.study(), outcome.inputs(), outcome.state(), outcome.detail());
        outcome.stageMillis().forEach((stage, millis) -> metrics.finished(stage, Duration.ofMillis(millis)));
        metrics.outcome(outcome.state());
        if (outcome.state() == State.ANALYSED) {
            LOG.info("Study {}: analysed", outcome.study());
        } else {
            LOG.warn("Study {}: not analysed: {}", outcome.study(), outcome.detail());
        }
    }

    private List<String> fileResults(StudyId study, Parcel results, Scratch folder) throws IOException {
        Map<String, List<Path>> bySeries = new LinkedHashMap<>();
        for (Path file : results.unpack(folder.folder())) {
            String uid = InstanceIdentity.read(file).seriesInstanceUid();
            bySeries.computeIfAbsent(uid, unused -> new ArrayList<>()).add(file);
        }
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, List<Path>> series : bySeries.entrySet()) {
            String kind = FilenameUtils.getBaseName(series.getValue().get(0).toString());
            names.add(keep(study, kind + "-" + Names.digestOf(series.getKey()), series.getValue(), folder));
        }
        ledger.withdraw(study, REFUSAL);
        return names;
    }

    private List<String> fileRefusal(Outcome outcome, Scratch folder) throws IOException {
        if (!reportRefusals) {
            return List.of();
        }
        try {
            Study study = Study.read(data.images(outcome.study()));
            Path report = Results.writeRefusal(study, outcome.detail(), folder.folder());
            return List.of(keep(outcome.study(), REFUSAL, List.of(report), folder));
        } catch (UncheckedIOException diskFailure) {
            throw diskFailure.getCause();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("Study {}: its headers allow no report of the refusal", outcome.study(), failure);
            return List.of();
        }
    }

    private String keep(StudyId study, String series, List<Path> files, Scratch scratch) throws IOException {
        Path target = data.results(study, series);
        if (!Files.exists(target)) {
            Path whole = scratch.subfolder().folder();
            for (Path file : files) {
                Durably.move(file, whole.resolve(file.getFileName()));
            }
            Durably.createFolders(data.results(study, ""));
            Durably.move(whole, target);
        }
        return series;
    }
}
