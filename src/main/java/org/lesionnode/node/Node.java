package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.Component;
import org.jspecify.annotations.Nullable;
import org.lesionnode.dicom.net.StoreServer;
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
        DataFolder data = resources.add(new DataFolder(storage.folder(), storage.minFreeBytes()));
        Database database = resources.add(new Database(data.catalogue()));
        Records records = Records.in(database, data);
        records.deliveries().withdrawSwitchedOff(delivery.all());
        Metrics metrics = new Metrics(data, records);
        Envelopes envelopes = new Envelopes(data.scratch());
        Broker broker = broker(settings.broker(), data, resources);
        Destinations destinations = new Destinations(delivery.all(), metrics);
        Priors priors = new Priors(records, metrics, followUp);
        PriorInbox priorInbox = new PriorInbox(database, followUp.archive());
        Inbox inbox = new Inbox(
                data, records, priors, priorInbox, metrics, settings.studies().quietPeriod());
        metrics.watch(broker, priors);

        Map<String, Object> steps = new HashMap<>(Map.of(
                "inbox", inbox,
                "broker", broker,
                "triage", new Triage(data, inbox, records, priors, metrics, settings),
                "outbox", new Outbox(data, records, priors, metrics, delivery),
                "courier", new Courier(data, records.deliveries(), delivery.giveUpAfter()),
                "retention", new Retention(records, inbox, data.scratch(), storage.retention(), followUp.retention())));
        if (worker != null) {
            steps.put("analyst", new Analyst(worker, data.scratch()));
        }
        FollowUpSettings.Source archive = followUp.archive();
        if (archive != null) {
            Download download = new Download(
                    archive, priorInbox, data, settings.listening().limits().instanceBytes());
            Jobs jobs = new Jobs(data.scratch(), records.visits(), settings.studies());
            steps.put("retriever", new Retriever(archive.client(), download, jobs, data, records, metrics));
        }

        // Requests wait until the routes run, so that /health never answers for a node that does not yet receive.
        WebServer http = resources.add(new WebServer(settings.web()));
        Map<String, Component> components = Map.of(
                "jms",
                broker.component(envelopes),
                "dicom",
                new DicomComponent(settings.listening(), destinations, metrics));
        Routes routes = resources.add(new Routes(routeFiles(settings, worker != null), components, steps));
        StoreServer server = ((DicomConsumer) routes.consumerOf("receive")).server();
        Overview overview =
                new Overview(settings, data, records, new Overview.Parts(broker, destinations, priors, server, worker));
        Retries retries = new Retries(broker, envelopes, records, data, destinations);
        studies = new StudyViews(data, records, priors);
        http.start(new StatusSite(overview, studies, destinations, retries, metrics), StatusSite.OPEN_PATHS);
        dicomPort = server.port();
        httpPort = http.port();
    }

    private static Broker broker(BrokerSettings settings, DataFolder data, Resources resources) throws IOException {
        String url = settings.url() != null
                ? settings.url()
                : resources.add(new EmbeddedBroker(data.broker(), settings)).url();
        return resources.add(new Broker(url, settings));
    }

    static List<Path> routeFiles(NodeSettings settings, boolean analyses) {
        List<String> names = new ArrayList<>(List.of("1-receive.yaml", "3-deliver.yaml", "4-clean-up.yaml"));
        if (analyses) {
            names.add(Worker.ROUTE_FILE);
        }
        if (settings.followUp().archive() != null) {
            names.add("5-priors.yaml");
        }
        return names.stream().map(settings.routes()::resolve).toList();
    }

    public int dicomPort() {
        return dicomPort;
    }

    public int httpPort() {
        return httpPort;
    }

    /** The newest first. */
    public List<StudyStatus> latestStudies(int count) {
        return studies.latest(count);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
