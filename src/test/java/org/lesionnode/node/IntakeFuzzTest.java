package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;

/** More rounds, or others: {@code -Dfuzz.rounds=5000 -Dfuzz.seed=2}. */
class IntakeFuzzTest extends WithNodeAndPacs {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 400);
    private static final int[] TELLING_BYTES = {0, 1, 0x7F, 0x80, 0xFE, 0xFF};

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));

    @Test
    void aDamagedDataSetIsStoredOrNotUnderstoodAndEveryStudyComesToAnEnd() throws IOException {
        node.following(TestNode.PATIENCE, null);
        startBoth();
        Set<Integer> statuses = new HashSet<>();
        for (int round = 0; round < ROUNDS; round += 10) {
            TinyStudy victim = TinyStudy.write(folder, round + 1);
            try (RawAssociation association = RawAssociation.open(node.port())) {
                for (Path file : victim.flair()) {
                    assertThat(association.store(file)).isZero();
                }
                for (Path file : victim.flair().subList(0, 10)) {
                    statuses.add(association.store(damaged(RawAssociation.dataSetOf(file))));
                }
            }
        }

        assertThat(statuses).containsExactlyInAnyOrder(0, 0xC000);
        Loopback.await("every study's end").until(() -> node.studies().stream().allMatch(StudyStatus::isAtRest));
        assertThat(node.studies())
                .filteredOn(each -> each.stage() == Stage.FAILED)
                .isEmpty();
        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void aDamagedConversationEndsAndLeavesNoConnectionAndNoFileBehind() throws IOException {
        node.quietPeriod = TestNode.PATIENCE;
        node.start();
        byte[] conversation = RawAssociation.conversation(
                Arrays.copyOf(RawAssociation.dataSetOf(study.t1().get(0)), 80));
        for (int round = 0; round < ROUNDS; round++) {
            RawAssociation.blurt(node.port(), damaged(conversation));
        }

        Loopback.await("no open connection").until(() -> node.metric("lesionnode_associations_open") == 0);
        assertThat(node.data.resolve("scratch")).isEmptyDirectory();
        assertThat(node.metric("lesionnode_associations_rejected_total")).isPositive();
        assertThat(node.metric("lesionnode_instances_total{result=\"unreadable\"}"))
                .isPositive();
        node.send(study.files());
        assertThat(node.images(study.uid())).hasSize(2 * TinyStudy.SLICES);
    }

    private byte[] damaged(byte[] whole) {
        byte[] bytes = whole.clone();
        for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
            int at = random.nextInt(bytes.length - 4);
            switch (random.nextInt(8)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at + 5);
                case 1 -> Arrays.fill(bytes, at, at + 4, (byte) 0xFF);
                case 2, 3 -> bytes[at] = (byte) TELLING_BYTES[random.nextInt(TELLING_BYTES.length)];
                default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            }
        }
        return bytes;
    }
}
