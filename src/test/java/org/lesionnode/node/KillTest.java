package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;

/**
 * Each study has a prior that only the archive holds, and its results go to two destinations. The long form: {@code
 * -Dkills=300 -Dkills.seed=1}.
 */
class KillTest extends WithNodeAndPacs {
    private static final int KILLS = Integer.getInteger("kills", 4);
    private static final int TIME_TO_RESUME_SECONDS = 5;

    /** Each kill falls a random time after one of these, in turn. */
    private enum KillPoint {
        RECEIVING(": receiving", 60),
        RETRIEVING(": waits for its prior", 400),
        ANALYSING(": analysing", 100),
        STORED_BUT_NOT_CONFIRMED("", 0),
        QUEUEING(": chose", 60),
        PRIOR_RETRIEVED(": retrieved its prior", 60),
        PRIOR_EXAMINED(": examined as a prior", 60),
        FILING(": analysed", 20),
        BETWEEN_DELIVERIES(": delivered", 20),
        AFTER_ANALYSIS(": analysing", 1000);

        final String logWords;
        final int withinMillis;

        KillPoint(String logWords, int withinMillis) {
            this.logWords = logWords;
            this.withinMillis = withinMillis;
        }
    }

    private final Random random = new Random(Long.getLong("kills.seed", 1));
    private final int port = Loopback.freePort();
    private final Deque<Path> unacknowledged = new ConcurrentLinkedDeque<>();

    private Orthanc archive;
    private TestPacs second;

    @Test
    void everyAcknowledgedStudyEndsInExactlyOneSetOfResultsOrOneRefusal() throws IOException {
        try (Orthanc orthanc = new Orthanc(folder.resolve("archive"));
                TestPacs other = new TestPacs(folder.resolve("second")).start()) {
            archive = orthanc;
            second = other;
            archive.knowNodeAt(port);
            pacs.start();
            killAndCheck();
        }
    }

    private void killAndCheck() throws IOException {
        List<TinyStudy> whole = new ArrayList<>();
        List<TinyStudy> withoutFlair = new ArrayList<>();
        for (int kill = 0; kill < KILLS; kill++) {
            boolean senderWasCutOff = !unacknowledged.isEmpty();
            if (kill % 3 == 1) {
                withoutFlair.add(TinyStudy.write(folder, 1000 + kill));
                unacknowledged.addAll(withoutFlair.get(withoutFlair.size() - 1).t1());
            }
            archive.upload(TinyStudy.visit(folder, "K" + kill, "20190101", 1).files());
            whole.add(TinyStudy.visit(folder, "K" + kill, "20200101", 2));
            unacknowledged.addAll(whole.get(kill).files());
            liveUntil(KillPoint.values()[kill % KillPoint.values().length], senderWasCutOff);
        }
        finish();

        assertThat(node.studies()).hasSize(whole.size() + withoutFlair.size());
        for (TinyStudy each : whole) {
            assertEndedOnce(each, Stage.DONE, 2 * TinyStudy.SLICES, SEG, SEG, SR);
            assertThat(node.status(each.uid()).detail()).contains("Since 2019-01-01: 1 new");
            assertThat(node.data.resolve("visits/" + each.id() + ".visit")).isNotEmptyFile();
        }
        for (TinyStudy each : withoutFlair) {
            assertEndedOnce(each, Stage.REFUSED, TinyStudy.SLICES, SR);
        }
        int objects = 3 * whole.size() + withoutFlair.size();
        for (TestPacs destination : List.of(pacs, second)) {
            assertThat(destination.copies.stream().map(TestPacs.Copy::identity).distinct())
                    .as("and none for a prior")
                    .hasSize(objects);
        }
        System.out.printf(
                "%d kills; %d studies analysed and %d refused; %d objects, sent in %d and %d copies%n",
                KILLS, whole.size(), withoutFlair.size(), objects, pacs.copies.size(), second.copies.size());
    }

    @Test
    void aStudyThatKillsTheProcessCannotDoSoForEver() throws IOException {
        var settings = Map.of("data", node.data, "pacs", pacs.address, "port", port, "crash", true, "quietSeconds", 1);
        pacs.start();
        try (Child child = new Child("node", folder, settings).await(ChildMain.READY)) {
            TestNode.scannerOf(port).store(study.files());
            child.await(child.process().onExit());
            assertThat(child.process().exitValue()).isEqualTo(ChildMain.CRASH_STATUS);
        }

        node.attempts = 1;
        StudyStatus status = node.start().awaitRest(study.uid());

        assertThat(node.spots.analyses()).isZero();
        assertThat(status.stage()).isEqualTo(Stage.FAILED);
        assertThat(status.detail()).contains("the worker stopped");
        assertThat(pacs.classesOf(study)).containsExactly(SR);
    }

    private void liveUntil(KillPoint moment, boolean senderWasCutOff) throws IOException {
        int quietSeconds = senderWasCutOff ? TIME_TO_RESUME_SECONDS : 0;
        var settings = Map.of(
                "data",
                node.data,
                "pacs",
                pacs.address,
                "port",
                port,
                "quietSeconds",
                quietSeconds,
                "second",
                second.address,
                "archive",
                archive.address(),
                "retrieval",
                random.nextBoolean() ? "GET" : "MOVE");
        long delayMicros = random.nextInt(moment.withinMillis * 1000 + 1);
        CompletableFuture<Void> sender;
        try (Child child = new Child("node", folder, settings)) {
            sender =
                    child.says(ChildMain.READY).thenRunAsync(() -> sendTheRest(port), task -> new Thread(task).start());
            if (moment == KillPoint.STORED_BUT_NOT_CONFIRMED) {
                pacs.beforeAnswering = child::kill;
                child.await(child.process().onExit());
                pacs.beforeAnswering = () -> {};
            } else {
                child.await(moment.logWords);
                LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(delayMicros));
                assertThat(child.process().isAlive()).isTrue();
            }
            child.kill();
            if (!child.says(ChildMain.READY).isDone()) {
                sender.cancel(false);
            }
        }
        sender.exceptionally(neverStarted -> null).join();
    }

    /** Like a scanner, it never sends again what was acknowledged. */
    private void sendTheRest(int to) {
        try (RawAssociation association = RawAssociation.open(to)) {
            while (!unacknowledged.isEmpty() && association.store(unacknowledged.getFirst()) == 0) {
                unacknowledged.removeFirst();
            }
        } catch (IOException killed) {
            System.out.println("The sender was cut off with " + unacknowledged.size() + " instances to go");
        }
    }

    private void finish() throws IOException {
        node.following(
                TestNode.PATIENCE, RetrievalTest.source(Peer.parse(archive.address()), QueryClient.Retrieval.GET));
        node.alsoSendingTo("second", second.address);
        node.attempts = 1000;
        node.dicomPort = port;
        node.quietPeriod = Duration.ofSeconds(unacknowledged.isEmpty() ? 0 : TIME_TO_RESUME_SECONDS);
        node.start();
        sendTheRest(node.port());
        assertThat(unacknowledged).isEmpty();
        Loopback.await("every study's end")
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> assertThat(node.studies())
                        .filteredOn(each -> !each.isAtRest())
                        .isEmpty());
    }

    private void assertEndedOnce(TinyStudy each, Stage stage, int images, String... classes) throws IOException {
        assertThat(node.status(each.uid()).stage()).isEqualTo(stage);
        assertThat(node.images(each.uid())).hasSize(images);
        assertHoldsOnce(pacs.copiesOf(each), classes);
        assertHoldsOnce(second.copiesOf(each), classes);
    }

    /** An object whose confirmation was lost comes twice, and must then be the same to the byte. */
    private static void assertHoldsOnce(List<TestPacs.Copy> received, String... classes) {
        var byInstance = received.stream().collect(Collectors.groupingBy(TestPacs.Copy::identity));
        assertThat(byInstance.keySet())
                .extracting(identity -> identity.sopClassUid())
                .containsExactlyInAnyOrder(classes);
        byInstance
                .values()
                .forEach(copies -> assertThat(copies)
                        .allSatisfy(copy -> assertThat(copy.file())
                                .hasSameBinaryContentAs(copies.get(0).file())));
    }
}
