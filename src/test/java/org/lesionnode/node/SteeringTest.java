package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.LogLines;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.StudyStatus.Stage;

class SteeringTest extends WithNodeAndPacs {
    @BeforeEach
    void follow() {
        node.following(TestNode.PATIENCE, null);
    }

    @Test
    void aKneeIsSkippedWithoutAWordToThePacsAndIsNoVisit() throws IOException {
        startBoth();
        node.process(TinyStudy.visit(folder, "A", "20190101", 1));
        TinyStudy knee = TinyStudy.visit(
                folder, "A", "20200101", 1, Map.of("StudyDescription", "MR Knie links", "BodyPartExamined", "KNEE"));

        StudyStatus status = node.process(knee.t1(), knee);

        assertThat(status.stage()).isEqualTo(Stage.SKIPPED);
        assertThat(node.get("/studies/" + knee.id()).body()).contains("name another body part");
        assertThat(pacs.copiesOf(knee)).isEmpty();
        assertThat(node.process(TinyStudy.visit(folder, "A", "20210101", 2)).detail())
                .contains("Since 2019-01-01")
                .doesNotContain("more recent");
        assertThat(node.metric("lesionnode_outcomes_total{result=\"skipped\"}")).isOne();
    }

    @Test
    void rulesSkipAndChooseThePackAndAnAdministratorOverridesThem() throws IOException {
        BrightSpots other = new BrightSpots();
        node.otherPacks = Map.of("cortical", new SpotsOverTime(other));
        node.otherTitles = List.of(new AeTitle("MS7T"));
        node.studyRules = List.of(
                "analyse with cortical if CalledAETitle is MS7T",
                "skip if CallingAETitle is SCANNER and PatientAge < 18");
        startBoth();
        TinyStudy child = TinyStudy.visit(folder, "A", "20200101", 1, Map.of("PatientBirthDate", "20020102"));

        assertThat(node.process(child).detail())
                .isEqualTo("Study rule 2: skip if CallingAETitle is SCANNER and PatientAge < 18");
        new StoreClient(
                        new AeTitle("MR2"),
                        new Peer(new AeTitle("MS7T"), Loopback.HOST, node.port()),
                        null,
                        TestNode.PATIENCE)
                .store(study.files());
        node.awaitStage(study, Stage.DONE);
        assertThat(other.analyses()).isOne();
        assertThat(node.spots.analyses()).isZero();

        node.act(child, "analyse");
        node.awaitStage(child, Stage.DONE);
        assertThat(pacs.classesOf(child)).containsExactly(SEG, SR);
    }

    @Test
    void aStudyWhosePackNoWorkerHasFailsWithThePacksName() throws IOException {
        node.studyRules = List.of("analyse with cortical if CallingAETitle is SCANNER");
        startBoth();

        StudyStatus status = node.process(study);

        assertThat(status.stage()).isEqualTo(Stage.FAILED);
        assertThat(status.detail()).contains("lacks the pack cortical");
    }

    @Test
    void studiesAreFoundByPatientAndDateEvenAfterTheirImagesAndNoNameIsKeptOrLogged() throws IOException {
        node.retention = Duration.ZERO;
        try (LogLines log = new LogLines()) {
            startBoth();
            TinyStudy first = TinyStudy.visit(
                    folder, "AB 4711", "20200301", 1, Map.of("PatientName", "Müller-Lüdenscheidt^Jörg"));
            TinyStudy second = TinyStudy.visit(
                    folder, "AB 4711", "20210301", 1, Map.of("PatientName", "Müller-Lüdenscheidt^Jörg"));
            TinyStudy third = TinyStudy.visit(
                    folder, "C9", "20210302", 1, Map.of("PatientName", "山田^太郎", "AccessionNumber", "MR77"));
            for (TinyStudy each : List.of(first, second, third)) {
                node.process(each);
            }
            Loopback.await("the expiry")
                    .until(() -> node.data.resolve("studies").toFile().list().length == 0);

            assertFinds("ab 4711", second, first);
            assertFinds("jorg MÜL", second, first);
            assertFinds("Lüdenscheidt, 2021-03-01", second);
            assertFinds("20200301", first);
            assertFinds("2021-03", third, second);
            assertFinds("山田", third);
            assertFinds("mr7", third);
            assertFinds("4711");
            assertFinds("Müller 山田");
            assertThat(node.json("/api/studies?q=Muller").get("studies"))
                    .as("a name in a URL")
                    .isEmpty();
            assertThat(String.join("\n", log.lines)
                            + node.get("/metrics").body()
                            + node.get("/api/audit").body())
                    .doesNotContainIgnoringCase("denscheidt", "AB 4711");
            assertThat(ErasureTest.filesWith(node.data, "denscheidt", "AB 4711"))
                    .isEmpty();
        }
    }

    private void assertFinds(String text, TinyStudy... expected) throws IOException {
        String answer = Loopback.send(node.form("/api/search", "q", text), HttpResponse.BodyHandlers.ofString())
                .body();
        assertThat(new ObjectMapper()
                        .readTree(answer)
                        .get("studies")
                        .valueStream()
                        .map(found -> found.at("/study/uid").asText()))
                .as(text)
                .containsExactlyElementsOf(
                        Stream.of(expected).map(TinyStudy::uid).toList());
    }

    @Test
    void aStudyIsAnalysedAgainWithOtherSeriesAndARequestThatCannotBeMetChangesNothing() throws IOException {
        startBoth();
        TinyStudy visit = TinyStudy.visit(folder, "A", "20200101", 1);
        List<Path> repeat = TinyStudy.visit(folder, "A", "20200101", 3).flair();
        Relabel.all(repeat, Map.of("StudyInstanceUID", visit.uid(), "SeriesNumber", "1"));
        node.process(Stream.concat(visit.files().stream(), repeat.stream()).toList(), visit);
        node.send(List.of(visit.seg("Eva", 0, 1)));
        node.awaitDetail(visit, "Corrected by Eva");

        assertThat(node.act(visit, "analyse", "flair", "9").body()).contains("no series 9");
        assertThat(node.act(visit, "analyse", "flair", "1 or 3").statusCode()).isEqualTo(400);
        assertThat(node.act(visit, "analyse", "prior", study.id().text()).statusCode())
                .isEqualTo(400);
        assertThat(node.status(visit.uid()).stage()).isEqualTo(Stage.DONE);
        node.act(visit, "analyse", "flair", "1", "t1", "none");

        node.awaitDetail(visit, "3 lesions");
        assertThat(pacs.lastReportOf(visit)).contains("Analysed: FLAIR (series 1).", "drawn on another FLAIR");
        assertThat(node.view(visit).get("series").toString()).contains("an administrator's choice");

        node.act(visit, "analyse");
        node.awaitDetail(visit, "2 lesions, 16.00 ml. A reader's decisions are carried over");
        assertThat(pacs.classesOf(visit))
                .as("the report that is current again comes last")
                .filteredOn(SR::equals)
                .hasSize(4);
        assertThat(pacs.lastReportOf(visit)).contains("Eva");
    }

    @Test
    void anotherPriorIsChosenAndAWithdrawnVisitIsNoPrior() throws IOException {
        startBoth();
        TinyStudy first = TinyStudy.visit(folder, "A", "20190101", 1);
        TinyStudy second = TinyStudy.visit(folder, "A", "20200101", 2);
        TinyStudy third = TinyStudy.visit(folder, "A", "20210101", 3);
        for (TinyStudy each : List.of(first, second, third)) {
            node.process(each);
        }

        node.act(third, "analyse", "prior", first.id().text());
        node.awaitDetail(third, "Since 2019-01-01: 2 new");
        assertThat(pacs.lastReportOf(third))
                .contains("An administrator chose this prior. There is a more recent study, of 2020-01-01");
        node.act(third, "analyse", "prior", "none");
        node.awaitDetail(third, "asked for no comparison");
        node.act(third, "analyse");
        node.awaitDetail(third, "Since 2020-01-01");

        assertThat(node.act(second, "withdraw").body()).contains("reported again");
        node.awaitDetail(third, "Since 2019-01-01");
        assertThat(pacs.lastReportOf(third)).contains("study of 2020-01-01 was withdrawn");
        node.process(second);
        assertThat(node.data.resolve("visits/" + second.id() + ".visit")).doesNotExist();
        assertThat(node.act(second, "withdraw").statusCode()).isEqualTo(409);

        node.act(second, "analyse");
        node.awaitDetail(third, "Since 2020-01-01");
    }
}
