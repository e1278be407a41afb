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
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;

/** The long form: {@code -Dkills=50 -Dkills.seed=1}. */
class KillTest extends WithNodeAndPacs {
    private static final int KILLS = Integer.getInteger("kills", 3);
    private static final int TIME_TO_RESUME_SECONDS = 5;

    /** Each kill falls a random time after one of these, in turn. */
    private enum StudyDateTime {
        RECEIVING(": receiving", 60),
        ANALYSING(": analysing", 100),
        STORED_BUT_NOT_CONFIRMED("", 0),
        QUEUEING(": chose", 60),
        FILING(": analysed", 20),
        BETWEEN_DELIVERIES(": delivered", 20),
        AFTER_ANALYSIS(": analysing", 1000);

        final String logWords;
        final int withinMillis;

        StudyDateTime(String logWords, int withinMillis) {
            this.logWords = logWords;
            this.withinMillis = withinMillis;
        }
    }

    private final Random random = new Random(Long.getLong("kills.seed", 1));
    private final int port = Loopback.freePort();
    private final Deque<Path> unacknowledged = new ConcurrentLinkedDeque<>();

    @Test
    void everyAcknowledgedStudyEndsInExactlyOneSetOfResultsOrOneRefusal() throws IOException {
        pacs.start();
        List<TinyStudy> whole = new ArrayList<>();
        List<TinyStudy> withoutFlair = new ArrayList<>();
        for (int kill = 0; kill < KILLS; kill++) {
            boolean senderWasCutOff = !unacknowledged.isEmpty();
            if (kill % 3 == 1) {
                withoutFlair.add(TinyStudy.write(folder, 1000 + kill));
                unacknowledged.addAll(withoutFlair.get(withoutFlair.size() - 1).t1());
            }
            whole.add(TinyStudy.write(folder, 1 + kill));
            unacknowledged.addAll(whole.get(kill).files());
            liveUntil(StudyDateTime.values()[kill % StudyDateTime.values().length], senderWasCutOff);
        }
        finish();

        assertThat(node.studies()).hasSize(whole.size() + withoutFlair.size());
        for (TinyStudy each : whole) {
            assertEndedOnce(each, Stage.DONE, 2 * TinyStudy.SLICES, SEG, SR);
            assertThat(node.data.resolve("visits/" + each.id() + ".visit")).isNotEmptyFile();
        }
        for (TinyStudy each : withoutFlair) {
            assertEndedOnce(each, Stage.REFUSED, TinyStudy.SLICES, SR);
        }
        System.out.printf(
                "%d kills; %d studies analysed and %d refused; %d objects, sent in %d copies%n",
                KILLS, whole.size(), withoutFlair.size(), 2 * whole.size() + withoutFlair.size(), pacs.copies.size());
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

    private void liveUntil(StudyDateTime moment, boolean senderWasCutOff) throws IOException {
        int quietSeconds = senderWasCutOff ? TIME_TO_RESUME_SECONDS : 0;
        var settings = Map.of("data", node.data, "pacs", pacs.address, "port", port, "quietSeconds", quietSeconds);
        long delayMicros = random.nextInt(moment.withinMillis * 1000 + 1);
        CompletableFuture<Void> sender;
        try (Child child = new Child("node", folder, settings)) {
            sender =
                    child.says(ChildMain.READY).thenRunAsync(() -> sendTheRest(port), task -> new Thread(task).start());
            if (moment == StudyDateTime.STORED_BUT_NOT_CONFIRMED) {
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
        node.following(TestNode.PATIENCE, null).attempts = 1000;
        node.quietPeriod = Duration.ofSeconds(unacknowledged.isEmpty() ? 0 : TIME_TO_RESUME_SECONDS);
        node.start();
        sendTheRest(node.port());
        assertThat(unacknowledged).isEmpty();
        Loopback.await("every study's end").until(() -> node.studies().stream().allMatch(StudyStatus::isAtRest));
    }

    /** An object whose confirmation was lost comes twice, and must then be the same to the byte. */
    private void assertEndedOnce(TinyStudy each, Stage stage, int images, String... classes) throws IOException {
        assertThat(node.status(each.uid()).stage()).isEqualTo(stage);
        assertThat(node.images(each.uid())).hasSize(images);
        var byInstance = pacs.copiesOf(each).stream().collect(Collectors.groupingBy(TestPacs.Copy::identity));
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
