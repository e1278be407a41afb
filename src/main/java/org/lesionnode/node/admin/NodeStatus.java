package org.lesionnode.node.admin;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.FindingsSummary;
import org.lesionnode.node.store.StudyRecord;
import org.lesionnode.node.store.StudyTable;
import org.lesionnode.node.store.UnreadableInstances;

/** What the node says of itself. The records are the JSON of the API, and all that the page shows. */
public final class NodeStatus {
    /** Problems stop the node from working; warnings need a person, but new studies still go through. */
    record Health(String status, List<String> problems, List<String> warnings) {}

    record Status(
            String version,
            Health health,
            Receiving receiving,
            Queues queues,
            List<DestinationStatus> destinations,
            Disk disk,
            AnalysisStatus analysis,
            FollowUpStatus followUp,
            List<UnreadableInstances.UnreadableRow> unreadable,
            ReviewStatus review) {}

    /** The shares are of the model's lesions, and of the readers'. The SEGs are those whose study has not come. */
    record ReviewStatus(
            long studies,
            long modelLesions,
            long rejected,
            long added,
            double rejectedShare,
            double addedShare,
            List<StraySeg> segsWithoutStudy,
            List<UnresolvedSeg> unresolvedSegs) {}

    /** One that is held or was refused. The study is its id. */
    record UnresolvedSeg(long id, Instant time, String source, String study, String state, String message) {}

    record StraySeg(Instant time, String source, String study) {}

    record Receiving(String aeTitle, String address, int port, long turnedAway, String lastTurnedAway) {}

    /** In studies, but for the deliveries, which are series. They are counted in the catalogue. */
    record Queues(long receiving, long awaitingPrior, long analysis, long delivery, long deadLetters) {}

    record DestinationStatus(
            String name,
            String address,
            String protocol,
            List<String> outputs,
            long waiting,
            long failed,
            DestinationClient.@Nullable LastContact lastContact) {}

    record Disk(long freeBytes, long totalBytes, long reserveBytes, boolean low) {}

    /** Without a worker of its own, the node knows the model and the device from the latest study. */
    record AnalysisStatus(boolean ownWorker, String model, String device, String broker) {}

    record FollowUpStatus(boolean enabled, long visitsKept, long retentionDays, String archive) {}

    /**
     * What the configuration says.
     *
     * @param priorSource empty when the PACS is not asked
     * @param ownWorker absent when workers elsewhere analyse
     */
    public record Setup(
            Listening listening,
            String broker,
            boolean followUp,
            Duration visitRetention,
            String priorSource,
            @Nullable OwnWorker ownWorker) {}

    public record OwnWorker(String model, Supplier<String> device) {}

    private static final int UNREADABLE_ROWS = 50;

    private final Setup setup;
    private final DataFolder data;
    private final Catalogue catalogue;
    private final NodeParts parts;

    public NodeStatus(Setup setup, NodeParts parts) {
        this.setup = setup;
        this.data = parts.data();
        this.catalogue = parts.catalogue();
        this.parts = parts;
    }

    Health health() {
        List<String> problems = new ArrayList<>();
        if (!data.hasRoom()) {
            problems.add("The disk is low: " + (data.freeBytes() >> 20) + " MiB are free");
        }
        parts.broker().lastFault().ifPresent(fault -> problems.add("The broker cannot be used: " + fault));
        List<String> warnings = new ArrayList<>();
        long analyses = catalogue.studies().count(StudyRecord.StudyState.FAILED);
        long deliveries = catalogue.deliveries().count(DeliveryTable.DeliveryState.FAILED);
        if (analyses + deliveries > 0) {
            warnings.add(
                    "Dead letters wait for a retry (analyses: %s, deliveries: %s)".formatted(analyses, deliveries));
        }
        long comparisons = catalogue.results().failedComparisons().size();
        if (comparisons > 0) {
            warnings.add("Comparisons with a prior have failed, and can be retried: " + comparisons);
        }
        warnings.addAll(segWarnings());
        for (DestinationClient each : parts.destinations().all()) {
            each.fault().ifPresent(fault -> warnings.add("The destination " + each.name() + " fails: " + fault));
        }
        if (!setup.priorSource().isEmpty()) {
            catalogue.queries().latestFault().ifPresent(fault -> warnings.add("Priors cannot be retrieved: " + fault));
        }
        return new Health(problems.isEmpty() ? "UP" : "DOWN", problems, warnings);
    }

    /** A refusal needs no answer, so it warns for a day only. */
    private List<String> segWarnings() {
        Instant yesterday = Instant.now().minus(Duration.ofDays(1));
        List<CorrectionTable.CorrectionRow> segs = catalogue.corrections().unresolvedSegs();
        long held = segs.stream()
                .filter(row -> row.state() == CorrectionTable.CorrectionState.HELD)
                .count();
        long refused = segs.stream()
                .filter(row -> row.state() == CorrectionTable.CorrectionState.REFUSED
                        && row.time().isAfter(yesterday))
                .count();
        return Stream.of(
                        "SEGs are held until a reader decides: " + held,
                        "SEGs were refused in the last day: " + refused)
                .filter(warning -> !warning.endsWith(": 0"))
                .toList();
    }

    Status status() {
        return new Status(
                Provenance.ALGORITHM_VERSION,
                health(),
                receiving(),
                queues(),
                parts.destinations().all().stream().map(this::statusOf).toList(),
                new Disk(data.freeBytes(), data.totalBytes(), data.minFreeBytes(), !data.hasRoom()),
                analysisStatus(),
                followUpStatus(),
                catalogue.unreadable().latest(UNREADABLE_ROWS),
                reviewStatus());
    }

    private ReviewStatus reviewStatus() {
        CorrectionTable.ReviewTotals all = catalogue.corrections().totals();
        return new ReviewStatus(
                all.studies(),
                all.modelLesions(),
                all.rejected(),
                all.added(),
                (double) all.rejected() / Math.max(1, all.modelLesions()),
                (double) all.added() / Math.max(1, all.modelLesions() - all.rejected() + all.added()),
                catalogue.corrections().withoutStudy(UNREADABLE_ROWS).stream()
                        .map(row -> new StraySeg(
                                row.time(), row.source(), row.study().text()))
                        .toList(),
                catalogue.corrections().unresolvedSegs().stream()
                        .limit(UNREADABLE_ROWS)
                        .map(row -> new UnresolvedSeg(
                                row.id(),
                                row.time(),
                                row.source(),
                                row.study().text(),
                                StudyViews.word(row.state()),
                                row.message()))
                        .toList());
    }

    private Receiving receiving() {
        Listening listening = setup.listening();
        StoreServer server = parts.scp();
        return new Receiving(
                listening.title().text(),
                listening.address().getHostString(),
                server.port(),
                server.turnedAway(),
                server.lastTurnedAway());
    }

    private Queues queues() {
        StudyTable studies = catalogue.studies();
        DeliveryTable deliveries = catalogue.deliveries();
        long awaitingPrior = parts.priors().countWaiting();
        return new Queues(
                Math.max(0, studies.countUnexamined() - awaitingPrior),
                awaitingPrior,
                studies.countQueued(),
                deliveries.count(DeliveryTable.DeliveryState.WAITING),
                studies.count(StudyRecord.StudyState.FAILED) + deliveries.count(DeliveryTable.DeliveryState.FAILED));
    }

    private DestinationStatus statusOf(DestinationClient destination) {
        return new DestinationStatus(
                destination.name(),
                destination.address(),
                destination.protocol(),
                destination.outputKeys(),
                catalogue.deliveries().count(DeliveryTable.DeliveryState.WAITING, destination.name()),
                catalogue.deliveries().count(DeliveryTable.DeliveryState.FAILED, destination.name()),
                destination.lastContact().orElse(null));
    }

    private AnalysisStatus analysisStatus() {
        OwnWorker worker = setup.ownWorker();
        String broker = setup.broker();
        if (worker != null && !worker.model().isEmpty()) {
            return new AnalysisStatus(true, worker.model(), worker.device().get(), broker);
        }
        Optional<FindingsSummary> latest = catalogue.results().latestFigures();
        return new AnalysisStatus(
                worker != null,
                latest.map(FindingsSummary::model).orElse(""),
                latest.map(FindingsSummary::device).orElse(""),
                broker);
    }

    private FollowUpStatus followUpStatus() {

        return new FollowUpStatus(
                setup.followUp(),
                catalogue.visits().countKept(),
                setup.visitRetention().toDays(),
                setup.priorSource());
    }
}
