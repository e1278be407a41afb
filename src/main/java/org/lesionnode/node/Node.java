package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Component;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.admin.AdminPaths;
import org.lesionnode.node.admin.Erasure;
import org.lesionnode.node.admin.Gauges;
import org.lesionnode.node.admin.NodeParts;
import org.lesionnode.node.admin.NodeStatus;
import org.lesionnode.node.admin.Reanalysis;
import org.lesionnode.node.admin.Retries;
import org.lesionnode.node.admin.ReviewPaths;
import org.lesionnode.node.admin.Site;
import org.lesionnode.node.admin.StatusPaths;
import org.lesionnode.node.admin.StudyHandling;
import org.lesionnode.node.admin.StudyViews;
import org.lesionnode.node.delivery.DeliveryScheduler;
import org.lesionnode.node.delivery.DeliveryTracker;
import org.lesionnode.node.delivery.Destinations;
import org.lesionnode.node.delivery.Outbox;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorInbox;
import org.lesionnode.node.prior.PriorRetriever;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.prior.StudyDownload;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.node.queue.EmbeddedBroker;
import org.lesionnode.node.queue.JobFactory;
import org.lesionnode.node.queue.QueueMessageConverter;
import org.lesionnode.node.queue.SeriesChoice;
import org.lesionnode.node.receive.Inbox;
import org.lesionnode.node.receive.QueueLimit;
import org.lesionnode.node.receive.Retention;
import org.lesionnode.node.receive.StudyPlanner;
import org.lesionnode.node.receive.StudyTriage;
import org.lesionnode.node.review.HeldSegs;
import org.lesionnode.node.review.Reviews;
import org.lesionnode.node.review.SegExaminer;
import org.lesionnode.node.review.SignOffs;
import org.lesionnode.node.routing.DicomComponent;
import org.lesionnode.node.routing.DueDeliveries;
import org.lesionnode.node.routing.RouteFiles;
import org.lesionnode.node.routing.Routes;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.Database;
import org.lesionnode.node.web.WebServer;

/** A running node: it receives, queues and delivers. This is where its parts are wired. */
public final class Node implements Closeable {
    private final Resources resources;
    private final StudyViews studies;
    private final int dicomPort;
    private final int httpPort;

    /** Without a worker of its own, it leaves the analysis to {@link Worker} processes. */
    public static Node start(NodeSettings settings, @Nullable WorkerSettings worker) throws IOException {
        return Resources.assemble(resources -> new Node(settings, worker, resources));
    }

    private Node(NodeSettings settings, @Nullable WorkerSettings worker, Resources resources) throws IOException {
        this.resources = resources;
        NodeSettings.Storage storage = settings.storage();
        DeliverySettings delivery = settings.delivery();
        FollowUpSettings followUp = settings.followUp();
        FollowUpSettings.Source source = followUp.archive();

        DataFolder data = resources.add(new DataFolder(storage.folder(), storage.minFreeBytes()));
        Catalogue catalogue = Catalogue.open(resources.add(new Database(data.catalogue())), data, followUp.issuer());
        Metrics metrics = new Metrics();
        QueueMessageConverter converter = new QueueMessageConverter(data.scratch());
        Broker broker = broker(settings.broker(), data, resources);
        Destinations destinations = new Destinations(
                delivery.all().stream().map(Destination::client).toList(), data.scratch(), metrics);
        PriorSelector priors = new PriorSelector(
                catalogue,
                metrics,
                new PriorSelector.Policy(followUp.enabled(), source != null, followUp.longestWait()));
        PriorInbox priorInbox = new PriorInbox(catalogue.moves(), source == null ? null : source.client());
        Inbox inbox = new Inbox(
                data,
                catalogue,
                priors,
                priorInbox,
                metrics,
                new QueueLimit(data, catalogue.studies()),
                settings.studies().quietPeriod());
        inbox.indexPatients();
        NodeSettings.Studies rules = settings.studies();
        StudyPlanner planner = new StudyPlanner(
                data, catalogue.overrides(), usualChoice(settings), rules.rules(), rules.wantedByPack());
        Outbox outbox = new Outbox(data, catalogue, priors, metrics, destinations, delivery.reportRefusals());
        outbox.withdrawDisabledOutputs();
        DeliveryScheduler scheduler = new DeliveryScheduler(catalogue, destinations);
        Retries retries = new Retries(broker, converter, catalogue, data, destinations);

        List<Object> beans = new ArrayList<>(List.of(
                inbox,
                broker,
                new StudyTriage(
                        data,
                        inbox,
                        catalogue,
                        priors,
                        metrics,
                        jobs(settings, data, catalogue),
                        planner,
                        new StudyTriage.Wanted(delivery.kindsToMake(), destinations.anyRejects())),
                new SegExaminer(data, catalogue, planner),
                outbox,
                scheduler,
                new DeliveryTracker(data, catalogue, destinations, delivery.giveUpAfter()),
                new Retention(catalogue, inbox, data.scratch(), storage.retention(), followUp.retention()),
                retries));
        if (worker != null) {
            beans.add(worker.processor(data.scratch()));
        }
        if (source != null) {
            long maxInstanceBytes = settings.listening().limits().instanceBytes();
            var download = new StudyDownload(source.client(), source.retrieval(), priorInbox, data, maxInstanceBytes);
            beans.add(new PriorRetriever(
                    source.client(), download, jobs(settings, data, catalogue), data, catalogue, metrics));
        }

        // Requests wait until the routes run, so that /health never answers for a node that does not yet receive.
        WebServer http = resources.add(new WebServer(settings.web()));
        Map<String, Component> components = Map.of(
                "jms",
                broker.component(converter),
                "delivery",
                new DueDeliveries(scheduler),
                "dicom",
                new DicomComponent(settings.listening(), destinations));
        Routes routes = resources.add(new Routes(routeFiles(settings, worker != null), components, beans));

        NodeParts parts = new NodeParts(data, catalogue, broker, destinations, priors, routes.scp());
        Gauges.register(metrics, parts);
        studies = new StudyViews(data, catalogue, priors);
        NodeStatus status = new NodeStatus(setupOf(settings, worker), parts);
        Site site = new Site(catalogue, status);
        Reviews reviews = new Reviews(data, catalogue);
        HeldSegs held = new HeldSegs(catalogue);
        new StatusPaths(site, status, studies, new StudyHandling(parts, reviews, held), metrics).register();
        new ReviewPaths(site, studies, new SignOffs(catalogue, reviews, held)).register();
        new AdminPaths(
                        site,
                        parts,
                        studies,
                        retries,
                        new Reanalysis(catalogue, planner, priors),
                        new Erasure(parts, inbox))
                .register();
        http.start(site, Site.OPEN_PATHS);
        dicomPort = routes.scp().port();
        httpPort = http.port();
    }

    private static Broker broker(BrokerSettings settings, DataFolder data, Resources resources) throws IOException {
        String url = settings.url() != null
                ? settings.url()
                : resources
                        .add(new EmbeddedBroker(data.broker(), settings.listen(), settings.user(), settings.password()))
                        .url();
        return resources.add(settings.connect(url));
    }

    private static JobFactory jobs(NodeSettings settings, DataFolder data, Catalogue catalogue) {
        return new JobFactory(
                data, catalogue, usualChoice(settings), settings.studies().emptyFrames());
    }

    private static SeriesChoice usualChoice(NodeSettings settings) {
        return new SeriesChoice(
                settings.studies().seriesRules(), settings.studies().wanted());
    }

    private static NodeStatus.Setup setupOf(NodeSettings settings, @Nullable WorkerSettings worker) {
        FollowUpSettings followUp = settings.followUp();
        return new NodeStatus.Setup(
                settings.listening(),
                settings.broker().toString(),
                followUp.enabled(),
                followUp.retention(),
                Objects.toString(followUp.archive(), ""),
                worker == null ? null : new NodeStatus.OwnWorker(worker.model(), worker.device()));
    }

    static List<Path> routeFiles(NodeSettings settings, boolean analyses) throws IOException {
        return RouteFiles.ofNode(
                settings.routes(), analyses, settings.followUp().archive() != null);
    }

    public int dicomPort() {
        return dicomPort;
    }

    public int httpPort() {
        return httpPort;
    }

    /** The newest first. */
    public List<StudyStatus> latestStudies(int count) {
        return studies.latest(count).stream().map(StudyStatus::of).toList();
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
