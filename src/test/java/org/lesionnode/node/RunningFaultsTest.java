package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.Needs;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.WorkerScratch;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class RunningFaultsTest extends WithNodeAndPacs {
    private final String url = "tcp://" + Loopback.HOST + ":" + Loopback.freePort();

    @Test
    void aStudyGoesThroughAfterTheClockHasSteppedBack() throws IOException {
        int port = Loopback.freePort();
        Path step = folder.resolve("step");
        pacs.start();
        try (Child child = new Child(
                "node",
                folder,
                Map.of("data", node.data, "pacs", pacs.address, "port", port, "quietSeconds", 2, "clockStep", step))) {
            child.await(ChildMain.READY);
            TestNode.scannerOf(port).store(study.files());
            Files.createFile(step);

            Loopback.await("the results").until(() -> pacs.classesOf(study).equals(List.of(SEG, SR)));
            String made = Peers.run(
                    Needs.program("dcmdump"),
                    "+P",
                    "ContentDate",
                    "+P",
                    "ContentTime",
                    pacs.copies.get(1).file());
            assertThat(LocalDateTime.parse(
                            made.replaceAll("(?s)[^\\[]*\\[(\\d+)].*\\[(\\d{6}).*", "$1$2"),
                            DateTimeFormatter.ofPattern("uuuuMMddHHmmss")))
                    .as("the node's clock did step")
                    .isBefore(LocalDateTime.now(ZoneId.systemDefault()).minusMinutes(50));
        }
    }

    @Test
    void noPageWaitsForABrokerThatHasFrozen() throws IOException {
        try (ServerSocket frozen = new ServerSocket(0, 50, Loopback.ADDRESS)) {
            node.broker = new BrokerSettings(
                    "tcp://" + Loopback.HOST + ":" + frozen.getLocalPort(), null, "lesion-node", "secret");
            node.analyser = null;
            node.start();

            // Artemis itself gives up after 30 s, with other words.
            Loopback.await("the fault").until(() -> node.get("/health").body().contains("has not answered"));
            assertThat(node.get("/health").statusCode()).isEqualTo(503);
            assertThat(node.get("/").body()).contains("has not answered");
            assertThat(node.metric("lesionnode_broker_up")).isZero();
            assertThat(node.act("/api/retry").statusCode()).isEqualTo(503);
        }
    }

    @Test
    void anAnalysisThatHangsIsGivenUpAndTheNextStudyGoesOn() throws IOException {
        CompletableFuture<Void> never = new CompletableFuture<>();
        node.timeLimit = Duration.ofSeconds(5);
        node.attempts = 1;
        node.analyser = (visit, listener) -> {
            if (visit.t1() == null) {
                never.join();
            }
            return node.spots.analyse(visit, listener);
        };
        startBoth();

        assertThat(node.process(study.flair(), study).detail()).contains("took longer than worker.timeout-seconds");
        assertThat(node.process(TinyStudy.write(folder, 1)).stage()).isEqualTo(Stage.DONE);
        never.complete(null);
    }

    @Test
    void anUnreadableMessageBecomesADeadLetterThatARetryLeavesAlone() throws IOException, JMSException {
        node.broker = new BrokerSettings(null, url, "lesion-node", "secret");
        startBoth();
        try (Broker broker = node.broker.connect(url);
                Connection connection = broker.connections().createConnection()) {
            connection.start();
            Session session = connection.createSession();
            for (String queue : List.of("analysis", "outcomes", "delivery")) {
                var message = session.createBytesMessage();
                message.writeUTF(queue);
                message.setIntProperty("format", queue.equals("analysis") ? 99 : 1);
                message.setStringProperty("json", "{");
                session.createProducer(session.createQueue("lesionnode." + queue))
                        .send(message);
            }
            assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
            assertThat(node.retry()).contains("retried: 0");

            var letters = session.createConsumer(session.createQueue(Broker.DEAD_LETTERS));
            List<String> bodies = new ArrayList<>();
            while (bodies.size() < 3) {
                bodies.add(((BytesMessage) letters.receive(TestNode.PATIENCE.toMillis())).readUTF());
            }
            assertThat(bodies).containsExactlyInAnyOrder("analysis", "outcomes", "delivery");
        }
    }

    @Test
    void resultsThatCanNeverBeFiledEndAsADeadLetter() throws IOException {
        Path inTheWay = Files.createDirectories(node.start().data.resolve("studies/" + study.id()))
                .resolve("results");
        Files.createFile(inTheWay);
        pacs.start();

        assertThat(node.process(study).detail()).contains("The results could not be stored");

        Files.delete(inTheWay);
        node.act("/api/studies/" + study.id() + "/retry");
        node.awaitStage(study, Stage.DONE);
    }

    @Test
    void theNextBestFlairIsAnalysedWhenTheBestIsRefused() throws IOException {
        Grid thin = Grid.upright(20, 20, 40, 4, Vec3.ZERO);
        List<Path> better = SimulatedStudy.write(Volume.of(thin, at -> at % 997), null, folder.resolve("better"));
        Relabel.all(better, Map.of("StudyInstanceUID", study.uid(), "PatientID", "PATIENT-0", "SeriesNumber", "9"));
        node.analyser = (visit, listener) -> {
            if (visit.flair().grid().nz() == thin.nz()) {
                throw new UnusableInputException("No head was found");
            }
            return node.spots.analyse(visit, listener);
        };
        startBoth();

        assertThat(node.process(
                                Stream.concat(better.stream(), study.files().stream())
                                        .toList(),
                                study)
                        .detail())
                .contains("1 lesion", "The FLAIR (series 9) was not used. No head was found.");
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void aKilledWorkersImagesGoThoughItsProcessIdIsInUse() throws IOException {
        Path killed = Files.createDirectories(folder.resolve("tmp/lesion-node-worker-killed"));
        Path samePid = Files.createDirectory(folder.resolve(
                "tmp/lesion-node-worker-" + ProcessHandle.current().pid() + "-1"));
        try (WorkerScratch first = new WorkerScratch(folder.resolve("tmp"));
                WorkerScratch second = new WorkerScratch(folder.resolve("tmp"))) {
            assertThat(killed).doesNotExist();
            assertThat(samePid).doesNotExist();
            assertThat(List.of(first.folder().folder(), second.folder().folder()))
                    .allMatch(Files::isDirectory);
        }
    }
}
