package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.junit.jupiter.api.Test;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.queue.Delivery;

class DeliveryFaultsTest extends WithNodeAndPacs {
    private static final String SR_ONLY_IN_IMPLICIT_VR = """
            [[TransferSyntaxes]]
            [Implicit]
            TransferSyntax1 = LittleEndianImplicit
            [[PresentationContexts]]
            [Reports]
            PresentationContext1 = ComprehensiveSRStorage\\Implicit
            [[Profiles]]
            [Old]
            PresentationContexts = Reports
            """;

    @Test
    void retriesBeginWithinSecondsAndNeverPauseForMoreThanHalfAMinute() {
        Delivery first = new Delivery(study.id(), "sr", "pacs", 0, 0, 0);
        List<Long> pauses = Stream.iterate(first.postponed(0), delivery -> delivery.postponed(0))
                .limit(200)
                .map(Delivery::dueMillis)
                .toList();

        assertThat(pauses).startsWith(1000L, 2000L, 4000L, 8000L, 16_000L);
        assertThat(pauses.subList(5, 200)).containsOnly(30_000L);
    }

    @Test
    void aPacsThatIsDownGetsTheResultsLaterWithoutASecondAnalysisAlsoAfterARestart() throws IOException {
        node.start();
        node.send(study.files());
        awaitObstacle("cannot be reached");

        node.restart();
        pacs.start();

        assertDeliveredAfterOneAnalysis();
        assertThat(pacs.copies).hasSize(2);
    }

    @Test
    void aPacsThatDoesNotAnswerInTimeIsTriedAgain() throws IOException {
        CompletableFuture<Void> awake = new CompletableFuture<>();
        pacs.beforeAnswering = awake::join;
        node.pacsTimeout = Duration.ofSeconds(1);
        startBoth();
        node.send(study.files());
        awaitObstacle("timed out after 1 s");

        awake.complete(null);

        assertDeliveredAfterOneAnalysis();
    }

    @Test
    void anAssociationThatIsAbortedBeforeTheAnswerDoesNotCountAsSent() throws IOException {
        Process aborting = storescp("--abort-after", "--ignore");
        try {
            node.start();
            node.send(study.files());
            awaitObstacle("dropped the connection");
        } finally {
            aborting.destroyForcibly().onExit().join();
        }
        pacs.start();

        assertDeliveredAfterOneAnalysis();
    }

    @Test
    void aFailureStatusForTheSegIsRetriedAndDoesNotHoldBackTheSr() throws IOException {
        pacs.beforeStoring = DeliveryFaultsTest::failOnSeg;
        startBoth();
        node.send(study.files());
        Loopback.await("the SR").until(() -> pacs.classesOf(study).equals(List.of(SR)));
        awaitObstacle("failure status A700");

        pacs.beforeStoring = IOConsumer.noop();

        assertDeliveredAfterOneAnalysis();
        assertThat(pacs.classesOf(study)).containsExactly(SR, SEG);
    }

    @Test
    void aPacsThatKnowsNeitherSegNorExplicitVrGetsTheSrAndTheSegIsADeadLetter() throws IOException {
        Path received = Files.createDirectory(folder.resolve("received"));
        Path profile = Files.writeString(folder.resolve("old.cfg"), SR_ONLY_IN_IMPLICIT_VR);
        Process old = storescp("-xf", profile, "Old", "-od", received);
        try {
            node.start();
            StudyStatus status = node.process(study);

            assertThat(status.stage()).isEqualTo(Stage.FAILED);
            assertThat(status.detail()).contains("does not accept", SEG);
        } finally {
            old.destroyForcibly().onExit().join();
        }
        assertThat(received.toFile().listFiles())
                .extracting(file -> InstanceIdentity.read(file.toPath()).sopClassUid())
                .containsExactly(SR);
    }

    @Test
    void aPacsThatDoesNotAdmitUsIsNotCalledAgainUntilARetryIsAskedFor() throws IOException {
        pacs.start(AllowedCaller.parse("SOMEONE_ELSE@127.0.0.1"));
        node.start();

        assertThat(node.process(study).detail()).contains("does not accept the calling AE title LESIONNODE");
        assertThat(node.metric("lesionnode_delivery_attempts_total{result=\"failed\"}"))
                .isEqualTo(2);
        assertThat(node.get("/health").body()).contains("deliveries: 2");

        pacs.close();
        pacs.start();
        retryUntilDone();
        assertThat(pacs.classesOf(study)).containsExactlyInAnyOrder(SEG, SR);
        assertThat(node.spots.analyses()).isEqualTo(1);
    }

    @Test
    void whatKeepsFailingWaitsInTheDeadLetterQueueAcrossARestartAndOnlyThatIsRetried() throws IOException {
        pacs.beforeStoring = DeliveryFaultsTest::failOnSeg;
        node.giveUpAfter = Duration.ofMillis(500);
        startBoth();
        assertThat(node.process(study).stage()).isEqualTo(Stage.FAILED);

        node.restart();
        pacs.beforeStoring = IOConsumer.noop();
        retryUntilDone();

        assertThat(pacs.classesOf(study)).containsExactly(SR, SEG);
        assertThat(node.retry()).contains("retried: 0");
    }

    @Test
    void anAnalysisThatKeepsFailingIsReportedToThePacsAndCanBeRetried() throws IOException {
        AtomicBoolean broken = new AtomicBoolean(true);
        node.analyser = (visit, listener) -> {
            var findings = node.spots.analyse(visit, listener);
            if (broken.get()) {
                throw new OutOfMemoryError("simulated");
            }
            return findings;
        };
        startBoth();

        StudyStatus status = node.process(study);
        assertThat(status.stage()).isEqualTo(Stage.FAILED);
        assertThat(status.detail()).isEqualTo("The analysis failed 2 times (out of memory; raise -Xmx in JAVA_OPTS).");
        assertThat(node.spots.analyses()).isEqualTo(2);

        broken.set(false);
        retryUntilDone();
        assertThat(pacs.classesOf(study)).containsExactly(SR, SEG, SR);
    }

    private static void failOnSeg(InstanceIdentity instance) throws IOException {
        if (instance.sopClassUid().equals(SEG)) {
            throw new IOException("no room for a SEG");
        }
    }

    private Process storescp(Object... options) throws IOException {
        List<Object> arguments = Stream.concat(Stream.of(options), Stream.of(pacs.address.port()))
                .toList();
        Process process = Dcmtk.command("storescp", arguments)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Loopback.await("storescp").until(() -> Loopback.listens(pacs.address.port()));
        return process;
    }

    private void awaitObstacle(String words) {
        Loopback.await(words)
                .until(
                        () -> node.status(study.uid()),
                        status -> status.stage() == Stage.DELIVERING
                                && status.detail().contains(words));
    }

    private void retryUntilDone() {
        // The letter is posted a moment after the catalogue tells of the failure.
        Loopback.await("a dead letter").until(() -> node.retry().contains("retried: 1"));
        Loopback.await("the retry").until(() -> node.status(study.uid()).stage() == Stage.DONE);
    }

    private void assertDeliveredAfterOneAnalysis() {
        assertThat(node.awaitRest(study.uid()).stage()).isEqualTo(Stage.DONE);
        assertThat(pacs.classesOf(study)).containsOnly(SEG, SR);
        assertThat(node.spots.analyses()).isEqualTo(1);
    }
}
