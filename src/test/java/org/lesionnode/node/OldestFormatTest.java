package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.Results;
import org.lesionnode.dicom.net.Listening;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.StudyStatus.Stage;

/** A site from before the catalogue had a version, stopped with studies delivered, refused, dead, half delivered, and twice in the queue. */
class OldestFormatTest extends WithNodeAndPacs {
    @ParameterizedTest(name = "with its routes: {0}")
    @ValueSource(booleans = {true, false})
    void theFirstReleasesStudiesGoOnWhereTheyWere(boolean itsRoutes) throws IOException {
        StoredSite site = StoredSite.unpack("catalogue-0-site.zip", folder, node.data);
        node.following(TestNode.PATIENCE, null).retention = Duration.ofDays(36_500);
        if (itsRoutes) {
            node.routes = folder.resolve("routes");
        }
        List<TinyStudy> old = new ArrayList<>();
        for (int number = 0; number < 6; number++) {
            old.add(site.study(TinyStudy.PATIENT_ID_PREFIX + number, 2000));
        }
        study = old.get(0);
        startBoth();

        assertThat(old.stream().map(each -> node.awaitRest(each.uid()).stage()))
                .containsExactly(Stage.DONE, Stage.REFUSED, Stage.FAILED, Stage.DONE, Stage.DONE, Stage.DONE);
        assertThat(node.act("/api/studies/" + old.get(2).id() + "/retry").statusCode())
                .isEqualTo(200);
        node.awaitStage(old.get(2), Stage.DONE);
        assertThat(node.retry()).as("its dead letter is gone").contains("retried: 0");
        assertThat(pacs.copies).hasSize(8);
        old.subList(2, 6).forEach(each -> assertThat(pacs.classesOf(each)).containsExactlyInAnyOrder(SEG, SR));
        assertThat(node.get("/studies/" + study.id()).body()).contains("1 lesion, 8.00 ml", "Resend to pacs");
        assertThat(node.get("/api/findings.csv").body().lines()).hasSize(7);

        node.process(study.flair(), study);
        assertThat(node.process(TinyStudy.visit(folder, "PATIENT-0", "20010101", 2))
                        .detail())
                .as("an old study that is sent again serves as a prior")
                .contains("Since 2000-01-01");
        assertThat(pacs.copiesOf(study)).isEmpty();

        node.act("/api/studies/" + study.id() + "/resend");
        node.awaitRest(study.uid());
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void theFirstReleasesSettingsStillStartANodeBesideAnother() throws IOException {
        startBoth();
        var limits = new Listening.Limits(4, TestNode.PATIENCE, 1 << 20);
        var toPacs = Map.of("pacs", new StoreClient(TestNode.TITLE, pacs.address, null, TestNode.PATIENCE));
        var settings = new NodeSettings(
                new Listening(TestNode.TITLE, new InetSocketAddress(Loopback.ADDRESS, 0), List.of(), null, limits),
                new NodeSettings.Studies(Duration.ZERO, List.of(), Results.EmptyFrames.KEEP),
                new NodeSettings.Storage(folder.resolve("second"), 0, Duration.ofDays(1)),
                new DeliverySettings(toPacs, Duration.ofHours(1), true),
                BrokerSettings.EMBEDDED,
                0,
                Path.of("routes"));

        try (Node second = Node.start(settings, new WorkerSettings(new BrightSpots(), 1))) {
            TestNode.scannerOf(second.dicomPort()).store(study.files());
            Loopback.await("the results")
                    .until(() -> second.latestStudies(1).get(0).isAtRest());
        }

        assertThat(settings.delivery().destinations()).isEqualTo(toPacs);
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
        assertThat(node.studies()).isEmpty();
    }
}
