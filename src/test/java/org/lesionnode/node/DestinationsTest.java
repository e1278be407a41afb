package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.dicom.net.StowClient;
import org.lesionnode.dicom.result.JpegCopy;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.SeriesNames;
import org.lesionnode.node.queue.AnalysisRequest;

class DestinationsTest extends WithNodeAndPacs {
    @Test
    void eachDestinationGetsItsOwnKindsByCStoreOrStow() throws IOException {
        try (Orthanc orthanc = Orthanc.withDicomWeb(folder.resolve("orthanc"))) {
            StowClient stow = new StowClient(StowClient.parse(orthanc.dicomWeb()), null, null, TestNode.PATIENCE);
            node.moreDestinations.add(new Destination("web", stow, Set.of(ResultKind.PDF, ResultKind.OVERLAY)));
            startBoth();
            TinyStudy withoutFlair = TinyStudy.write(folder, 1);

            assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
            node.process(withoutFlair.t1(), withoutFlair);

            assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
            assertThat(pacs.classesOf(withoutFlair)).containsExactly(SR);
            assertThat(orthanc.get("/series").size()).isEqualTo(2);
            assertThat(orthanc.instanceCount()).isEqualTo(1 + TinyStudy.SLICES);
            assertThat(node.data
                            .resolve("studies/" + study.id() + "/results")
                            .toFile()
                            .list())
                    .extracting(SeriesNames::kindOf)
                    .containsExactlyInAnyOrder("seg", "sr", "pdf", "overlay");
            assertThat(node.act("/api/destinations/web/test").statusCode()).isEqualTo(200);
        }
    }

    @Test
    void deadLettersEndWhenTheirKindIsSwitchedOffOrTheirDestinationIsGone() throws IOException {
        node.giveUpAfter = Duration.ZERO;
        pacs.beforeStoring = instance -> {
            if (instance.sopClassUid().equals(SEG)) {
                throw new IOException("no SEG here");
            }
        };
        Peer away = new Peer(new AeTitle("AWAY"), Loopback.HOST, Loopback.freePort());
        node.moreDestinations.add(new Destination(
                "old", new StoreClient(TestNode.TITLE, away, null, TestNode.PATIENCE), Set.of(ResultKind.SR)));
        startBoth();
        assertThat(node.process(study).stage()).isEqualTo(Stage.FAILED);
        assertThat(node.metric("lesionnode_deliveries_failed")).isEqualTo(2);

        node.outputs = Set.of(ResultKind.SR);
        node.moreDestinations.clear();
        node.restart();
        assertThat(node.metric("lesionnode_deliveries_failed")).isEqualTo(1);
        node.act("/api/studies/" + study.id() + "/retry");

        assertThat(node.status(study.uid()).stage()).isEqualTo(Stage.DONE);
        assertThat(pacs.classesOf(study)).containsExactly(SR);
    }

    @Test
    void checkAsksAPacsForTheVeryClassesThatAreSent() throws IOException {
        node.following(Duration.ZERO, null).outputs = Set.of(ResultKind.values());
        startBoth();
        TinyStudy second = TinyStudy.visit(folder, "A", "20210101", 2);
        node.process(TinyStudy.visit(folder, "A", "20200101", 1));
        node.process(second);

        assertThat(pacs.copiesOf(second).stream()
                        .map(copy -> List.of(
                                copy.identity().seriesInstanceUid(),
                                copy.identity().sopClassUid()))
                        .distinct()
                        .map(series -> series.get(1)))
                .containsExactlyElementsOf(Stream.of(ResultKind.values())
                        .map(PeerChecks::sopClassOf)
                        .toList());
    }

    @Test
    void aDestinationThatHangsHoldsUpNoOther() throws IOException {
        CompletableFuture<Void> awake = new CompletableFuture<>();
        try (TestPacs hanging = new TestPacs(folder.resolve("hanging")).start()) {
            hanging.beforeAnswering = awake::join;
            StoreClient client = new StoreClient(TestNode.TITLE, hanging.address, null, Duration.ofHours(1));
            node.moreDestinations.add(new Destination("slow", client, AnalysisRequest.SEG_AND_SR));
            startBoth();
            TinyStudy second = TinyStudy.write(folder, 1);

            node.send(study.files());
            node.send(second.files());

            Loopback.await("both studies")
                    .until(() -> node.metric("lesionnode_destination_waiting{destination=\"pacs\"}") == 0
                            && pacs.copies.size() == 4);
            assertThat(pacs.classesOf(second)).containsExactly(SEG, SR);
            assertThat(node.metric("lesionnode_destination_waiting{destination=\"slow\"}"))
                    .isEqualTo(4);
            Loopback.await("the oldest delivery's age")
                    .until(() -> node.metric("lesionnode_deliveries_longest_wait_seconds") > 0);
            awake.complete(null);
            assertThat(node.awaitRest(second.uid()).stage()).isEqualTo(Stage.DONE);
        } finally {
            awake.complete(null);
        }
    }

    @Test
    void aRetryGoesOnAfterTheLastConfirmedInstance() throws IOException {
        node.outputs = Set.of(ResultKind.OVERLAY);
        AtomicInteger calls = new AtomicInteger();
        pacs.beforeStoring = instance -> {
            if (calls.incrementAndGet() == 10) {
                throw new IOException("busy");
            }
        };
        startBoth();

        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);

        assertThat(pacs.copies)
                .extracting(TestPacs.Copy::identity)
                .hasSize(TinyStudy.SLICES)
                .doesNotHaveDuplicates();
    }

    @Test
    void theOverlayGoesAsJpegOnlyWhereThatIsAccepted() throws IOException {
        Path plain = Files.createDirectory(folder.resolve("plain"));
        Peer old = new Peer(new AeTitle("OLD"), Loopback.HOST, Loopback.freePort());
        Process storescp = Dcmtk.command("storescp", List.of("-od", plain, old.port()))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Loopback.await("storescp").until(() -> Loopback.listens(old.port()));
            for (Peer peer : List.of(old, pacs.address)) {
                node.moreDestinations.add(new Destination(
                        "to" + peer.port(),
                        new StoreClient(TestNode.TITLE, peer, null, TestNode.PATIENCE),
                        Set.of(ResultKind.OVERLAY),
                        true,
                        false));
            }
            node.pacs = null;
            startBoth();

            assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
        } finally {
            storescp.destroyForcibly().onExit().join();
        }
        List<InstanceIdentity> uncompressed = Stream.of(plain.toFile().listFiles())
                .map(file -> InstanceIdentity.read(file.toPath()))
                .toList();
        assertThat(uncompressed)
                .hasSize(TinyStudy.SLICES)
                .allMatch(each -> !each.transferSyntaxUid().equals(JpegCopy.TRANSFER_SYNTAX));
        assertThat(pacs.copies)
                .extracting(TestPacs.Copy::identity)
                .hasSize(TinyStudy.SLICES)
                .allMatch(each -> each.transferSyntaxUid().equals(JpegCopy.TRANSFER_SYNTAX))
                .extracting(InstanceIdentity::sopInstanceUid)
                .doesNotContainAnyElementsOf(uncompressed.stream()
                        .map(InstanceIdentity::sopInstanceUid)
                        .toList());
    }
}
