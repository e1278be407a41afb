package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.net.StoreClient;

class CorrectionTest extends WithNodeAndPacs {
    private TinyStudy visit;

    @BeforeEach
    void analyseThreeLesions() throws IOException {
        node.following(TestNode.PATIENCE, null);
        visit = TinyStudy.visit(folder, "A", "20200101", 3);
    }

    private void start() throws IOException {
        startBoth();
        node.process(visit);
    }

    private Path lastSeg() {
        return pacs.copiesOf(visit).stream()
                .filter(copy -> copy.identity().sopClassUid().equals(SEG))
                .reduce((first, next) -> next)
                .orElseThrow()
                .file();
    }

    @Test
    void aReadersSegReplacesTheLesionsAndTheNewReportNamesTheReaderAndTheOldOne() throws IOException {
        start();
        String firstReport = pacs.copiesOf(visit).get(1).identity().sopInstanceUid();
        Path seg = visit.seg("Müller^Eva", 0, 1, 3, 4);

        node.send(List.of(seg));

        node.awaitDetail(visit, "4 lesions, 32.00 ml. Corrected by Eva Müller.");
        assertThat(pacs.classesOf(visit)).containsExactly(SEG, SR, SEG, SR);
        assertThat(ReaderSeg.voxelsOf(lastSeg(), visit.folder())).isEqualTo(ReaderSeg.voxelsOf(seg, visit.folder()));
        assertThat(pacs.lastReportOf(visit))
                .contains(
                        firstReport,
                        "A person has corrected",
                        new String("Eva Müller".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1),
                        "3 lesions that the analysis found: 1 rejected and 2 added.");
        Peers.assertValid(lastSeg(), "Segmentation");
        Peers.assertValid(pacs.copiesOf(visit).get(3).file(), "ComprehensiveSR");
        assertThat(node.view(visit).at("/review/automatic/lesions").asInt()).isEqualTo(3);
        assertThat(node.metric("lesionnode_review_rejected_lesions")).isEqualTo(1);
        assertThat(node.metric("lesionnode_review_added_lesions")).isEqualTo(2);
        assertThat(node.get("/").body()).contains("Rejected 1 of the model's 3 lesions (33 %)");

        node.send(pacs.copiesOf(visit).stream().map(TestPacs.Copy::file).toList());
        assertThat(node.awaitCorrection(visit, 3, "refused")).contains("the node's own SEG");
        node.process(visit);
        assertThat(node.act(visit, "analyse").statusCode()).isEqualTo(200);
        assertThat(node.awaitRest(visit.uid()).detail()).contains("4 lesions");
        assertThat(pacs.copiesOf(visit))
                .as("neither a new analysis nor the old SEG undoes it")
                .hasSize(4);
    }

    @Test
    void aLaterVisitIsComparedWithTheCorrectionEvenIfItWasReportedBefore() throws IOException {
        start();
        TinyStudy later = TinyStudy.visit(folder, "A", "20210101", 4);
        assertThat(node.process(later).detail()).contains("1 new");

        node.send(List.of(visit.seg("Eva", 0, 1, 2, 3)));

        node.awaitDetail(later, "0 new");
    }

    @Test
    void whatIsNoCorrectionChangesNothingAndThePageSaysWhy() throws IOException {
        start();
        Path foreign = visit.seg("Eva", 0);
        Relabel.all(List.of(foreign), Map.of("PatientID", "B"));
        List<Map.Entry<Path, String>> cases = List.of(
                Map.entry(foreign, "of another patient"),
                Map.entry(ReaderSeg.spaced(visit.seg("Eva", 0), 5), "another grid"),
                Map.entry(ReaderSeg.emptied(visit.seg("Eva", 0)), "It is empty"),
                Map.entry(
                        ReaderSeg.labelled(visit.seg("Eva", 0), "Liver", "10200004", "Liver"),
                        "other than MS lesions: Liver"),
                Map.entry(visit.seg("Eva", 0, 1, 2), "It is unchanged"));

        for (int at = 0; at < cases.size(); at++) {
            node.send(List.of(cases.get(at).getKey()));
            assertThat(node.awaitCorrection(visit, at + 1, "refused"))
                    .contains(cases.get(at).getValue());
        }

        assertThat(node.get("/studies/" + visit.id()).body()).contains("of another patient", "another grid");
        assertThat(node.data.resolve("segmentations").toFile().list()).hasSize(cases.size());
        assertThat(pacs.classesOf(visit)).containsExactly(SEG, SR);
        assertThat(node.spots.analyses()).isOne();
    }

    @Test
    void aSegWaitsForAStudyThatHasExpiredOrHasNotCome() throws IOException {
        node.retention = Duration.ZERO;
        start();
        Loopback.await("the expiry")
                .until(() -> !node.view(visit).get("hasFiles").asBoolean());
        TinyStudy unknown = TinyStudy.visit(folder, "B", "20200101", 2);

        node.send(List.of(visit.seg("Eva", 0, 1), unknown.seg("Ben", 1)));

        assertThat(node.awaitCorrection(visit, 1, "waiting")).contains("images have expired");
        assertThat(node.act(visit, "sign-off", "reader", "Eva").body()).contains("images have expired");
        assertThat(node.get("/").body()).contains("belongs to study " + unknown.id());
        node.retention = Duration.ofDays(1);
        node.restart();
        node.send(visit.files());
        node.send(unknown.files());
        node.awaitDetail(visit, "2 lesions, 16.00 ml. Corrected by Eva");
        node.awaitDetail(unknown, "1 lesion, 8.00 ml. Corrected by Ben");
    }

    @Test
    void ofTwoReadersAtOnceTheSecondIsToldAndNoDecisionIsLost() throws IOException {
        start();
        String edition = node.editionOf(visit);

        assertThat(node.act(visit, "sign-off", "edition", edition, "reader", "Eva", "decision-1", "reject")
                        .statusCode())
                .isEqualTo(200);
        node.awaitDetail(visit, "2 lesions");
        HttpResponse<String> second =
                node.act(visit, "sign-off", "edition", edition, "reader", "Ben", "decision-2", "reject");

        assertThat(second.statusCode()).isEqualTo(409);
        assertThat(second.body()).contains("the last to correct them was Eva");
        assertThat(node.awaitCorrection(visit, 2, "refused")).contains("Rejected: item 2 of the replaced list.");

        Path first = visit.seg("Ann", 0, 1, 2, 3);
        node.send(List.of(first, visit.seg("Ben", 2, 3, 4)));
        assertThat(node.awaitCorrection(visit, 4, "applied")).contains("replaces the correction by Ann");
        node.awaitDetail(visit, "Corrected by Ben");
        assertThat(pacs.classesOf(visit)).filteredOn(SR::equals).hasSize(4);

        Relabel.all(List.of(first), Map.of("StationName", "COERCED BY A PACS"));
        node.send(List.of(first));
        assertThat(node.awaitCorrection(visit, 5, "refused")).contains("applied before");
    }

    @Test
    void aSignOffWithAWrongFieldIsRefusedWhole() throws IOException {
        start();
        String edition = node.editionOf(visit);

        for (List<String> wrong : List.of(
                List.of("decision-4", "reject", "items 1 to 3"),
                List.of("decision-1", "maybe", "is one of"),
                List.of("location-1", "knee", "is one of"),
                List.of("decision-1", "new", "Without a comparison"),
                List.of("reader", " ", "reader's name"))) {
            HttpResponse<String> answer =
                    node.act(visit, "sign-off", "edition", edition, "reader", "Eva", wrong.get(0), wrong.get(1));
            assertThat(answer.statusCode()).isEqualTo(400);
            assertThat(answer.body()).contains(wrong.get(2));
        }
        assertThat(node.view(visit).at("/review/corrections")).isEmpty();
    }

    @Test
    void aDestinationCanWaitForTheSignOffAndGetsNothingThatNoReaderHasSeen() throws IOException {
        try (TestPacs ward = new TestPacs(folder.resolve("ward")).start()) {
            node.moreDestinations.add(new Destination(
                    "ward",
                    new StoreClient(TestNode.TITLE, ward.address, null, TestNode.PATIENCE),
                    node.outputs,
                    false,
                    true));
            start();
            node.process(study.t1(), study);
            assertThat(node.act(visit, "resend?destination=ward").body()).contains("only after sign-off");
            assertThat(node.get("/studies/" + visit.id()).body()).contains("go to ward once a reader has signed");
            assertThat(node.json("/api/studies?show=unsigned").get("studies")).hasSize(1);
            assertThat(ward.copies).isEmpty();

            node.act(visit, "sign-off", "edition", node.editionOf(visit), "reader", "Eva");

            node.awaitDetail(visit, "Reviewed by Eva");
            assertThat(ward.classesOf(visit)).containsExactly(SEG, SR);
            assertThat(ward.lastReportOf(visit)).contains("changed nothing: Eva");
            assertThat(node.json("/api/studies?show=unsigned").get("studies")).isEmpty();

            node.send(TinyStudy.visit(folder, "A", "20190101", 1).files());
            node.awaitDetail(visit, "2 new");
            assertThat(ward.copies).hasSize(2);
            assertThat(node.view(visit).at("/review/signedOff").asBoolean()).isFalse();
        }
    }
}
