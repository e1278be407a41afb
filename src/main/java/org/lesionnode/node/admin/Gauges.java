package org.lesionnode.node.admin;

import java.time.Instant;
import java.util.List;
import org.lesionnode.dicom.net.StoreServer;
import org.lesionnode.node.delivery.DestinationClient;
import org.lesionnode.node.delivery.Destinations;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.store.CorrectionTable;
import org.lesionnode.node.store.DeliveryTable;
import org.lesionnode.node.store.DeliveryTable.DeliveryState;
import org.lesionnode.node.store.StudyRecord.StudyState;
import org.lesionnode.node.store.StudyTable;

/** The metrics that are read from the node's parts at each scrape. */
public final class Gauges {
    private Gauges() {}

    public static void register(Metrics metrics, NodeParts node) {
        metrics.gauge("lesionnode.disk.free.bytes", node.data()::freeBytes);
        metrics.gauge("lesionnode.disk.reserve.bytes", node.data()::minFreeBytes);
        metrics.gauge("lesionnode.clock.seconds", () -> Instant.now().getEpochSecond());
        metrics.gauge("lesionnode.disk.backlog.bytes", node.data()::backlogBytes);
        metrics.gauge(
                "lesionnode.comparisons.failed",
                () -> node.catalogue().results().failedComparisons().size());
        metrics.gauge("lesionnode.visits.kept", node.catalogue().visits()::countKept);
        metrics.gauge("lesionnode.broker.up", () -> node.broker().lastFault().isEmpty() ? 1 : 0);
        metrics.gauge("lesionnode.associations.open", node.scp()::openConnections);
        metrics.counter("lesionnode.associations.rejected", node.scp(), StoreServer::turnedAway);
        metrics.gauge("lesionnode.studies.awaiting.prior", node.priors()::countWaiting);
        ofStudies(metrics, node.catalogue().studies());
        ofReviews(metrics, node.catalogue().corrections());
        ofDeliveries(metrics, node.catalogue().deliveries(), node.destinations());
    }

    private static void ofStudies(Metrics metrics, StudyTable studies) {
        metrics.gauge("lesionnode.studies.receiving", () -> studies.count(StudyState.NEW));
        metrics.gauge("lesionnode.studies.queued", studies::countQueued);
        metrics.gauge(
                "lesionnode.studies.longest.wait.seconds",
                () -> studies.longestWait().toSeconds());
        metrics.gauge(
                "lesionnode.studies.longest.inbox.seconds",
                () -> studies.longestInInbox().toSeconds());
        metrics.gauge("lesionnode.studies.failed", () -> studies.count(StudyState.FAILED));
    }

    private static void ofReviews(Metrics metrics, CorrectionTable corrections) {
        for (CorrectionTable.CorrectionState state :
                List.of(CorrectionTable.CorrectionState.HELD, CorrectionTable.CorrectionState.REFUSED)) {
            metrics.gauge(
                    "lesionnode.review.segs." + StudyViews.word(state),
                    () -> corrections.unresolvedSegs().stream()
                            .filter(row -> row.state() == state)
                            .count());
        }
        metrics.gauge("lesionnode.review.studies", () -> corrections.totals().studies());
        metrics.gauge(
                "lesionnode.review.model.lesions", () -> corrections.totals().modelLesions());
        metrics.gauge(
                "lesionnode.review.rejected.lesions", () -> corrections.totals().rejected());
        metrics.gauge(
                "lesionnode.review.added.lesions", () -> corrections.totals().added());
    }

    private static void ofDeliveries(Metrics metrics, DeliveryTable deliveries, Destinations destinations) {
        metrics.gauge("lesionnode.deliveries.waiting", () -> deliveries.count(DeliveryState.WAITING));
        metrics.gauge(
                "lesionnode.deliveries.longest.wait.seconds",
                () -> deliveries.longestWait().toSeconds());
        metrics.gauge("lesionnode.deliveries.failed", () -> deliveries.count(DeliveryState.FAILED));
        for (DestinationClient each : destinations.all()) {
            String[] tag = {"destination", each.name()};
            metrics.gauge("lesionnode.destination.up", () -> each.fault().isEmpty() ? 1 : 0, tag);
            metrics.gauge(
                    "lesionnode.destination.waiting", () -> deliveries.count(DeliveryState.WAITING, each.name()), tag);
            metrics.gauge(
                    "lesionnode.destination.failed", () -> deliveries.count(DeliveryState.FAILED, each.name()), tag);
        }
    }
}
