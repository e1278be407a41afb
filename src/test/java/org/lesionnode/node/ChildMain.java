package org.lesionnode.node;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.Analyser;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.QueryClient;
import org.slf4j.LoggerFactory;

/** What a {@link Child} runs. It ends with its parent, whose pipe it reads. */
final class ChildMain {
    static final String READY = "child is ready";
    static final int CRASH_STATUS = 99;

    private ChildMain() {}

    public static void main(String[] arguments) {
        try {
            switch (arguments[0]) {
                case "node" -> startNode();
                case "worker" -> startWorker();
                default -> startBroker();
            }
            System.out.println(READY);
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (Exception failure) {
            LoggerFactory.getLogger(ChildMain.class).error("It did not start", failure);
        }
        Runtime.getRuntime().halt(1);
    }

    private static void startNode() throws IOException {
        TestNode node = new TestNode(Path.of(System.getProperty("data")), Peer.parse(System.getProperty("pacs")));
        node.dicomPort = Integer.getInteger("port");
        node.httpPort = Integer.getInteger("httpPort", 0);
        node.attempts = Integer.getInteger("attempts", 1000);
        node.quietPeriod = Duration.ofSeconds(Long.getLong("quietSeconds", 0));
        String archive = System.getProperty("archive");
        var retrieval = QueryClient.Retrieval.valueOf(System.getProperty("retrieval", "GET"));
        node.following(
                TestNode.PATIENCE, archive == null ? null : RetrievalTest.source(Peer.parse(archive), retrieval));
        node.examiner.beforeExamining = visit -> misbehave();
        if (System.getProperty("second") != null) {
            node.alsoSendingTo("second", Peer.parse(System.getProperty("second")));
        }
        node.start();
    }

    private static void startWorker() throws IOException {
        var broker = new BrokerSettings(System.getProperty("broker"), null, "lesion-node", "secret");
        Worker.start(broker, new WorkerSettings(analyser(), 5), Path.of("routes"));
    }

    /** Artemis with its own defaults, and no queue declared. */
    private static void startBroker() throws Exception {
        var configuration = new ConfigurationImpl()
                .setSecurityEnabled(false)
                .setJournalType(JournalType.NIO)
                .setMaxDiskUsage(-1)
                .addAcceptorConfiguration("tcp", System.getProperty("broker"));
        configuration.setBrokerInstance(Path.of(System.getProperty("data")).toFile());
        ActiveMQServers.newActiveMQServer(configuration).start();
    }

    private static Analyser analyser() {
        return (visit, listener) -> {
            misbehave();
            return new BrightSpots().analyse(visit, listener);
        };
    }

    private static void misbehave() {
        if (Boolean.getBoolean("crash")) {
            Runtime.getRuntime().halt(CRASH_STATUS);
        }
        String gate = System.getProperty("gate");
        Loopback.await("the gate").until(() -> gate == null || Files.exists(Path.of(gate)));
    }
}
