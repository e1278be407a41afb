package org.lesionnode.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.lesion.Provenance;

/** What the node says of itself. The records are the JSON of the API, and all that the page shows. */
final class Overview {
    /** Problems stop the node from working; warnings need a person, but new studies still go through. */
    record Health(String status, List<String> problems, List<String> warnings) {}

    record Status(
            String version,
            Health health,
            Receiving receiving,
            Queues queues,
            List<Outlet> destinations,
            Disk disk,
            Analysing analysis,
            Following followUp,
            List<UnreadableInstances.Entry> unreadable) {}

    record Receiving(String aeTitle, String address, int port, long turnedAway, String lastTurnedAway) {}

    /** In studies, but for the deliveries, which are series. They are counted in the catalogue. */
    record Queues(long receiving, long awaitingPrior, long analysis, long delivery, long deadLetters) {}

    record Outlet(
            String name,
            String address,
            String protocol,
            List<String> outputs,
            long waiting,
            long failed,
            Destinations.@Nullable Contact lastContact) {}

    record Disk(long freeBytes, long totalBytes, long reserveBytes, boolean low) {}

    /** Without a worker of its own, the node knows the model and the device from the latest study. */
    record Analysing(boolean ownWorker, String model, String device, String broker) {}

    record Following(boolean enabled, long visitsKept, long retentionDays, String archive) {}

    /** The running parts that are asked. */
    record Parts(
            Broker broker,
            Destinations destinations,
            Priors priors,
            StoreServer server,
            @Nullable WorkerSettings worker) {}

    private static final int UNREADABLE_ROWS = 50;

    private final NodeSettings settings;
    private final DataFolder data;
    private final Records records;
    private final Parts parts;

    Overview(NodeSettings settings, DataFolder data, Records records, Parts parts) {
        this.settings = settings;
        this.data = data;
        this.records = records;
        this.parts = parts;
    }

    Health health() {
        List<String> problems = new ArrayList<>();
        if (!data.hasRoom()) {
            problems.add("The disk is low: " + (data.freeBytes() >> 20) + " MiB are free");
        }
        parts.broker().fault().ifPresent(fault -> problems.add("The broker cannot be used: " + fault));
        List<String> warnings = new ArrayList<>();
        long analyses = records.studies().count(StudyRecord.State.FAILED);
        long deliveries = records.deliveries().count(DeliveryLedger.State.FAILED);
        if (analyses + deliveries > 0) {
            warnings.add(
                    "Dead letters wait for a retry (analyses: %s, deliveries: %s)".formatted(analyses, deliveries));
        }
        for (Destination each : parts.destinations().all()) {
            parts.destinations()
                    .faultOf(each)
                    .ifPresent(fault -> warnings.add("The destination " + each.name() + " fails: " + fault));
        }
        if (settings.followUp().archive() != null) {
            records.queries().latestFault().ifPresent(fault -> warnings.add("Priors cannot be retrieved: " + fault));
        }
        return new Health(problems.isEmpty() ? "UP" : "DOWN", problems, warnings);
    }

    Status status() {
        return new Status(
                Provenance.ALGORITHM_VERSION,
                health(),
                receiving(),
                queues(),
                parts.destinations().all().stream().map(this::outlet).toList(),
                new Disk(data.freeBytes(), data.totalBytes(), data.minFreeBytes(), !data.hasRoom()),
                analysing(),
                following(),
                records.unreadable().latest(UNREADABLE_ROWS));
    }

    private Receiving receiving() {
        Listening listening = settings.listening();
        StoreServer server = parts.server();
        return new Receiving(
                listening.title().text(),
                listening.address().getHostString(),
                server.port(),
                server.turnedAway(),
                server.lastTurnedAway());
    }

    private Queues queues() {
        Catalogue studies = records.studies();
        DeliveryLedger ledger = records.deliveries();
        long awaitingPrior = parts.priors().countWaiting();
        return new Queues(
                Math.max(0, studies.countUnexamined() - awaitingPrior),
                awaitingPrior,
                studies.countQueued(),
                ledger.count(DeliveryLedger.State.WAITING),
                studies.count(StudyRecord.State.FAILED) + ledger.count(DeliveryLedger.State.FAILED));
    }

    private Outlet outlet(Destination destination) {
        return new Outlet(
                destination.name(),
                destination.archive().address(),
                destination.protocol(),
                destination.outputKeys(),
                records.deliveries().count(DeliveryLedger.State.WAITING, destination.name()),
                records.deliveries().count(DeliveryLedger.State.FAILED, destination.name()),
                parts.destinations().lastContact(destination).orElse(null));
    }

    private Analysing analysing() {
        WorkerSettings worker = parts.worker();
        String broker = settings.broker().toString();
        if (worker != null && !worker.model().isEmpty()) {
            return new Analysing(true, worker.model(), worker.device().get(), broker);
        }
        Optional<Figures> latest = records.details().latestFigures();
        return new Analysing(
                worker != null,
                latest.map(Figures::model).orElse(""),
                latest.map(Figures::device).orElse(""),
                broker);
    }

    private Following following() {
        FollowUpSettings followUp = settings.followUp();
        return new Following(
                followUp.enabled(),
                records.visits().countKept(),
                followUp.retention().toDays(),
                Objects.toString(followUp.archive(), ""));
    }
}
