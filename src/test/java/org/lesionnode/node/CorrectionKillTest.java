package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.dicom.ReaderSeg;

/** Each life of the node is sent a further correction, and is killed at another point of it. */
class CorrectionKillTest extends WithNodeAndPacs {
    private static final List<String> MOMENTS = List.of("a SEG: correct", ": analysing", ": analysed", ": delivered");

    @Test
    void everyCorrectionEndsInOneWholeSetOfResults() throws IOException {
        node.following(TestNode.PATIENCE, null);
        startBoth();
        int port = Loopback.freePort();
        Random random = new Random(Long.getLong("kills.seed", 1));
        for (int kill = 0; kill < Integer.getInteger("kills", MOMENTS.size()); kill++) {
            TinyStudy visit = TinyStudy.visit(folder, "K" + kill, "20200101", 3);
            node.process(visit);
            node.close();
            Path seg = visit.seg("Eva", 0, 1, 3, 4);
            try (Child child = new Child("node", folder, Map.of("data", node.data, "pacs", pacs.address, "port", port))
                    .await(ChildMain.READY)) {
                TestNode.scannerOf(port).store(List.of(seg));
                child.await(MOMENTS.get(kill % MOMENTS.size()));
                LockSupport.parkNanos(random.nextInt(kill % MOMENTS.size() == 1 ? 1_500_000_000 : 50_000_000));
            }
            node.attempts = 1000;
            node.start().awaitDetail(visit, "4 lesions, 32.00 ml. Corrected by Eva");

            List<TestPacs.Copy> objects = List.copyOf(pacs.copiesOf(visit).stream()
                    .collect(Collectors.toMap(
                            TestPacs.Copy::identity, copy -> copy, (one, same) -> one, LinkedHashMap::new))
                    .values());
            assertThat(objects)
                    .extracting(copy -> copy.identity().sopClassUid())
                    .containsExactly(SEG, SR, SEG, SR);
            assertThat(ReaderSeg.voxelsOf(objects.get(2).file(), visit.folder()))
                    .isEqualTo(ReaderSeg.voxelsOf(seg, visit.folder()));
            assertThat(pacs.lastReportOf(visit))
                    .contains(
                            objects.get(2).identity().sopInstanceUid(),
                            objects.get(1).identity().sopInstanceUid());
            assertThat(VisitRecord.fromBytes(Files.readAllBytes(node.data.resolve("visits/" + visit.id() + ".visit")))
                            .lesions())
                    .hasSize(4);
            assertThat(node.view(visit).at("/review/signedOff").asBoolean()).isTrue();
            assertThat(node.json("/api/studies/" + visit.id() + "/review").get("items"))
                    .as("the lesions, and the one that was erased")
                    .hasSize(5);
        }
    }
}
