package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.activemq.artemis.api.config.ActiveMQDefaultConfiguration;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.queue.Broker;

class BrokerTest extends WithNodeAndPacs {
    private final String url = "tcp://" + Loopback.HOST + ":" + Loopback.freePort();

    @Test
    void twoWorkersShareABacklogAndNothingIsLostWhenOneIsKilledAndTheBrokerRestarts() throws IOException {
        node.broker = new BrokerSettings(url, null, "lesion-node", "secret");
        node.analyser = null;
        startBoth();
        List<TinyStudy> backlog = new ArrayList<>();
        for (int number = 1; number <= 5; number++) {
            backlog.add(TinyStudy.write(folder, number));
            node.send(backlog.get(number - 1).files());
        }
        assertThat(node.get("/health").body()).contains("DOWN", "The broker cannot be used");

        Path gate = folder.resolve("gate");
        var brokerSettings = Map.of("broker", url, "data", folder.resolve("broker"));
        try (Child broker = new Child("broker", folder, brokerSettings);
                Child doomed = new Child("worker", folder, Map.of("broker", url, "gate", gate));
                Child survivor = new Child("worker", folder, Map.of("broker", url, "gate", gate))) {
            doomed.await(": analysing");
            survivor.await(": analysing");
            doomed.kill();
            broker.kill();
            try (Child restarted = new Child("broker", folder, brokerSettings)) {
                restarted.await(ChildMain.READY);
                Files.createFile(gate);

                for (TinyStudy each : backlog) {
                    assertThat(node.awaitRest(each.uid()).stage()).isEqualTo(Stage.DONE);
                    assertThat(pacs.classesOf(each)).containsExactlyInAnyOrder(SEG, SR);
                }
                assertThat(node.get("/health").statusCode()).isEqualTo(200);
                node.close();
            }
        }
    }

    @Test
    void theNodesOwnBrokerServesWorkersThatKnowItsPasswordAndNobodyElse() throws IOException {
        node.broker = new BrokerSettings(null, url, "lesion-node", "secret");
        node.analyser = null;
        startBoth();

        assertThat(faultFor("lesion-node", "secret")).isEmpty();
        assertThat(faultFor("lesion-node", "wrong")).get().asString().contains("Unable to validate user");
        assertThat(faultFor(
                        ActiveMQDefaultConfiguration.getDefaultClusterUser(),
                        ActiveMQDefaultConfiguration.getDefaultClusterPassword()))
                .isPresent();

        var settings = new BrokerSettings(url, null, "lesion-node", "secret");
        Worker worker = Worker.start(settings, new WorkerSettings(node.spots, 1), Path.of("routes"));
        try (worker) {
            assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
        }
    }

    @Test
    void whatABrokerHasLostIsQueuedAgainFromTheCatalogue() throws IOException {
        node.start().send(study.files());
        Loopback.await("results").until(() -> node.status(study.uid()).stage() == Stage.DELIVERING);
        node.analyser = null;
        node.restart();
        TinyStudy queued = TinyStudy.write(folder, 1);
        node.send(queued.files());
        Loopback.await("a job").until(() -> node.status(queued.uid()).stage() == Stage.ANALYSING);
        node.close();
        FileUtils.deleteDirectory(node.data.resolve("broker").toFile());
        node.analyser = node.spots;
        startBoth();

        Loopback.send(node.post("/requeue"), HttpResponse.BodyHandlers.discarding());

        for (TinyStudy each : List.of(study, queued)) {
            assertThat(node.awaitRest(each.uid()).stage()).isEqualTo(Stage.DONE);
            assertThat(pacs.classesOf(each)).containsExactly(SEG, SR);
        }
    }

    @Test
    void aBrokerOnTheNetworkNeedsAPasswordAndNeverShowsIt() {
        assertThatThrownBy(() -> new BrokerSettings(null, url, "user", null)).hasMessageContaining("broker.password");
        assertThatThrownBy(() -> new BrokerSettings(url, null, "user", null)).hasMessageContaining("broker.password");
        assertThat(new BrokerSettings(url + "?trustStorePassword=secret", null, "user", "secret").toString())
                .doesNotContain("secret");
    }

    @Test
    void byDefaultTheNodeHasNoSocketButItsTwoListenersOnLoopback() throws IOException {
        int dicom = Loopback.freePort();
        int http = Loopback.freePort();
        var settings = Map.of("data", node.data, "pacs", pacs.address, "port", dicom, "httpPort", http);
        try (Child child = new Child("node", folder, settings).await(ChildMain.READY)) {
            List<String> sockets = Dcmtk.run("ss", List.of("-Htuanp"))
                    .output()
                    .lines()
                    .filter(line -> line.contains("pid=" + child.process().pid() + ","))
                    .map(line -> line.split("\\s+", -1)[4].replaceAll("\\[|::ffff:|]", ""))
                    .toList();

            assertThat(sockets).containsExactlyInAnyOrder("127.0.0.1:" + dicom, "127.0.0.1:" + http);
        }
    }

    private Optional<String> faultFor(String user, String password) {
        try (Broker broker = new Broker(url, user, password)) {
            return broker.fault();
        }
    }
}
