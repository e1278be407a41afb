package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.StudyStatus.Stage;

/**
 * Run with {@code mvn -q -Dtest=DeliveryBenchmark test}. Two nodes get the same studies in turn, and one of them also
 * has a destination that accepts connections and never answers. Nothing is asserted about time.
 */
class DeliveryBenchmark extends WithNodeAndPacs {
    private static final int WAITING_SERIES = Integer.getInteger("waiting", 1000);
    private static final int SERIES_OF_A_STUDY = 2;
    private static final int WARM_UP_ROUNDS = 10;
    private static final int ROUNDS = 60;

    private final Semaphore stored = new Semaphore(0);
    private final Random random = new Random(1);
    private int patients;

    @Test
    void aNewStudyBesideAHangingDestination() throws IOException {
        try (ServerSocket hanging = new ServerSocket(0, 50, Loopback.ADDRESS);
                TestNode alone = new TestNode(folder.resolve("alone"), pacs.address).start()) {
            Peer peer = new Peer(new AeTitle("HANGING"), Loopback.HOST, hanging.getLocalPort());
            node.moreDestinations.add(new Destination(
                    "hanging", new StoreClient(TestNode.TITLE, peer, null, Duration.ofSeconds(30)), node.outputs));
            pacs.beforeAnswering = stored::release;
            startBoth();
            for (int series = 0; series < WAITING_SERIES; series += SERIES_OF_A_STUDY) {
                millisToThePacs(node);
            }
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                millisToThePacs(alone);
            }
            double with = 0;
            double without = 0;
            for (int round = 0; round < ROUNDS; round++) {
                without += outOfStep(alone) / ROUNDS;
                with += outOfStep(node) / ROUNDS;
            }
            assertThat(node.studies())
                    .hasSize(patients - WARM_UP_ROUNDS - ROUNDS)
                    .allMatch(each -> each.stage() == Stage.DELIVERING);
            System.out.printf(
                    Locale.ROOT,
                    "Mean of %d studies: %.0f ms with %d series waiting, %.0f ms without, ratio %.2f%n",
                    ROUNDS,
                    with,
                    WAITING_SERIES,
                    without,
                    with / without);
        }
    }

    /** Or the studies would fall in step with the nodes' timers, which tick every 250 ms. */
    private double outOfStep(TestNode through) throws IOException {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(250)));
        return millisToThePacs(through);
    }

    private double millisToThePacs(TestNode through) throws IOException {
        TinyStudy next = TinyStudy.write(folder, ++patients);
        long start = System.nanoTime();
        through.send(next.flair());
        stored.acquireUninterruptibly(SERIES_OF_A_STUDY);
        return (System.nanoTime() - start) / 1e6;
    }
}
