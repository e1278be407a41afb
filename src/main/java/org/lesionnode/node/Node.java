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

/** A running node: it receives, queues and delivers. This is where its parts are wired. */
public final class Node implements Closeable {
    private final Resources resources;
    private final Overview overview;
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

        DataFolder data = resources.add(new DataFolder(storage.folder(), storage.minFreeBytes()));
        Records records = Records.in(resources.add(new Database(data.catalogue())), data);
        Metrics metrics = new Metrics(data, records);
        Envelopes envelopes = new Envelopes(data.scratch());
        Inbox inbox = new Inbox(
                data,
                records.studies(),
                records.unreadable(),
                metrics,
                settings.studies().quietPeriod());

        Map<String, Object> steps = new HashMap<>(Map.of(
                "inbox", inbox,
                "triage", new Triage(data, inbox, records.studies(), metrics, settings.studies()),
                "outbox", new Outbox(data, records.studies(), records.deliveries(), metrics, delivery),
                "courier", new Courier(data, records.deliveries(), delivery.giveUpAfter()),
                "retention", new Retention(records, inbox, data.scratch(), storage.retention())));
        List<String> routeFiles = new ArrayList<>(List.of("1-receive.yaml", "3-deliver.yaml", "4-clean-up.yaml"));
        if (worker != null) {
            steps.put("analyst", new Analyst(worker, data.scratch()));
            routeFiles.add(Worker.ROUTE_FILE);
        }

        String brokerUrl = settings.broker().url();
        if (brokerUrl == null) {
            brokerUrl = resources
                    .add(new EmbeddedBroker(data.broker(), settings.broker()))
                    .url();
        }
        Broker broker = resources.add(new Broker(brokerUrl, settings.broker()));
        steps.put("broker", broker);
        overview = new Overview(data, records, broker);
        Retries retries = new Retries(broker, envelopes, records);
        StatusServer http = resources.add(new StatusServer(settings.httpPort(), overview, metrics, retries));

        Map<String, Component> components = Map.of(
                "jms",
                broker.component(envelopes),
                "dicom",
                new DicomComponent(settings.listening(), delivery.destinations(), metrics));
        List<Path> files = routeFiles.stream().map(settings.routes()::resolve).toList();
        Routes routes = resources.add(new Routes(files, components, steps));
        dicomPort = ((DicomConsumer) routes.consumerOf("receive")).port();
        http.start();
        httpPort = http.port();
    }

    public int dicomPort() {
        return dicomPort;
    }

    public int httpPort() {
        return httpPort;
    }

    /** The newest first. */
    public List<StudyStatus> latestStudies(int count) {
        return overview.latestStudies(count);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
