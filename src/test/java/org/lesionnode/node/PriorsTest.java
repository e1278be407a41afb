package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Loopback;
import org.lesionnode.Needs;
import org.lesionnode.analysis.Compared;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.node.files.StudyId;
import org.lesionnode.node.metrics.Metrics;
import org.lesionnode.node.prior.PriorSelector;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.Database;
import org.lesionnode.node.store.StudyDateTime;

/** Which kept visit a study is compared with. */
class PriorsTest extends WithNodeAndPacs {
    @BeforeEach
    void follow() {
        node.following(TestNode.PATIENCE, null);
    }

    @Test
    void aVisitOutlivesItsImagesAndARestartButNotItsOwnRetention() throws IOException {
        node.retention = Duration.ZERO;
        startBoth();
        TinyStudy first = visit("20200301", 1);
        node.process(first);
        Loopback.await("the images' deletion")
                .until(() -> node.images(first.uid()).isEmpty());
        node.restart();
        TinyStudy second = visit("20210301", 3);

        assertThat(node.process(second).detail())
                .contains("3 lesions", "Since 2020-03-01: 2 new")
                .doesNotContain("differs");
        assertThat(pacs.classesOf(first)).containsExactly(SEG, SR);
        assertThat(pacs.classesOf(second)).containsExactly(SEG, SEG, SR);
        assertThat(pacs.lastReportOf(second)).contains(first.uid());
        assertThat(node.metric("lesionnode_comparisons_total{result=\"compared\"}"))
                .isEqualTo(1);
        assertThat(Files.readString(node.data.resolve("catalogue.sqlite-wal"), StandardCharsets.ISO_8859_1))
                .doesNotContain("PATIENT-A", "Simulated^");

        node.followUp = new FollowUpSettings(true, Duration.ZERO, Duration.ZERO, null);
        node.restart();
        Loopback.await("the visits' deletion").until(() -> node.metric("lesionnode_visits_kept") == 0);
        assertThat(node.data.resolve("visits")).isEmptyDirectory();
    }

    @Test
    void thePriorIsTheLatestEarlierStudyWhateverTheOrderOfArrival() throws IOException {
        startBoth();
        TinyStudy first = visit("20190101", 1);
        TinyStudy second = visit("20200101", 2);
        TinyStudy third = visit("20210101", 4);

        assertThat(node.process(third).detail()).doesNotContain("Since");
        assertThat(node.process(first).detail()).doesNotContain("Since", "Not compared");
        node.awaitDetail(third, "Since 2019-01-01: 3 new");
        assertThat(node.process(second).detail()).contains("Since 2019-01-01: 1 new");
        node.awaitDetail(third, "Since 2020-01-01: 2 new");
        for (TinyStudy again : List.of(first, second, third)) {
            node.process(again);
        }

        assertThat(pacs.classesOf(first)).containsExactly(SEG, SR);
        assertThat(pacs.classesOf(third))
                .as("each version is a whole set")
                .containsExactly(SEG, SR, SEG, SEG, SR, SEG, SEG, SR);
        assertThat(node.spots.analyses()).isEqualTo(5);
    }

    @Test
    void aStudyWaitsForAnEarlierOneThatIsStillComingAndIsReportedOnce() throws IOException {
        startBoth();
        TinyStudy first = visit("20200101", 1);
        TinyStudy second = visit("20210101", 2);
        try (RawAssociation slow = RawAssociation.open(node.port())) {
            for (Path file : first.files()) {
                slow.store(file);
            }
            node.send(second.files());
            node.awaitStage(second, Stage.AWAITING_PRIOR);
            assertThat(node.metric("lesionnode_studies_awaiting_prior")).isEqualTo(1);
        }

        node.awaitDetail(second, "Since 2020-01-01: 1 new");
        assertThat(pacs.classesOf(second)).containsExactly(SEG, SEG, SR);
    }

    @Test
    void aSlowPriorHoldsNothingBackAndEarnsASecondReport() throws IOException {
        node.following(Duration.ofMillis(300), null);
        startBoth();
        TinyStudy first = visit("20200101", 1);
        TinyStudy second = visit("20210101", 2);
        try (RawAssociation slow = RawAssociation.open(node.port())) {
            for (Path file : first.files()) {
                slow.store(file);
            }
            assertThat(node.process(second).stage()).isEqualTo(Stage.DONE);
            assertThat(pacs.lastReportOf(second)).contains("was not ready in time");
        }

        node.awaitDetail(second, "Since 2020-01-01");
    }

    @Test
    void twoPeopleUnderOneIdAreNeverComparedAndTheReportSaysWhy() throws IOException {
        startBoth();
        Map<String, String> her =
                Map.of("IssuerOfPatientID", "NORTH", "PatientBirthDate", "19800101", "PatientSex", "F");
        node.process(TinyStudy.visit(folder, "7", "20200101", 1, her));

        assertAlone("20200102", her, Map.of("IssuerOfPatientID", "SOUTH"), "the issuer of that ID differs");

        assertAlone("20200104", Map.of("IssuerOfPatientID", "SOUTH"), Map.of("StudyDate", ""), "has no date");
        TinyStudy again = TinyStudy.visit(folder, "7", "20210101", 2, Map.of("IssuerOfPatientID", "NORTH"));
        assertThat(node.process(again).detail()).as("unknown is no conflict").contains("Since 2020-01-01");

        node.process(TinyStudy.visit(folder, "8", "20200101", 1, her));
        assertAlone(
                "20200105", her, Map.of("PatientID", "8", "PatientBirthDate", "19800102"), "the birth date differs");
        node.process(TinyStudy.visit(folder, "9", "20200101", 1, her));
        assertAlone("20200106", her, Map.of("PatientID", "9", "PatientSex", "M"), "the sex differs");

        node.process(TinyStudy.visit(folder, "", "20200101", 1));
        assertThat(node.process(TinyStudy.visit(folder, "", "20210101", 2)).detail())
                .doesNotContain("Since");
    }

    @ParameterizedTest
    @CsvSource({"'', Since 2020", "NORTH, Since 2020", "SOUTH, the issuer of that ID differs"})
    void anAbsentIssuerIsUnknownUnlessTheSiteNamesItsOwn(String siteIssuer, String words) throws IOException {
        node.followUp = new FollowUpSettings(true, Duration.ofDays(1), TestNode.PATIENCE, null, siteIssuer);
        startBoth();
        node.process(TinyStudy.visit(folder, "7", "20200101", 1, Map.of("IssuerOfPatientID", "NORTH")));

        assertThat(node.process(TinyStudy.visit(folder, "7", "20210101", 2)).detail())
                .contains(words);
    }

    @Test
    void aComparisonWithAnOlderStudySaysThatANewerOneExists() throws IOException {
        startBoth();
        node.process(visit("20190101", 1));
        TinyStudy withoutFlair = visit("20200101", 1);
        node.process(withoutFlair.t1(), withoutFlair);

        assertThat(node.process(visit("20210101", 2)).detail())
                .contains("Since 2019-01-01", "The more recent study of 2020-01-01");
    }

    @ParameterizedTest(name = "by sending it again: {0}")
    @ValueSource(booleans = {true, false})
    void aComparisonThatFailedIsAWarningAndIsTriedAgain(boolean resent) throws IOException {
        startBoth();
        node.process(visit("20200101", 1));
        node.examiner.instead = () -> {
            throw new OutOfMemoryError("simulated");
        };
        TinyStudy second = visit("20210101", 2);
        node.process(second);
        assertThat(node.get("/health").body()).contains("Comparisons with a prior have failed");

        node.examiner.instead = () -> null;
        if (resent) {
            node.send(second.files());
        } else {
            assertThat(node.act("/api/studies/" + second.id() + "/retry").statusCode())
                    .isEqualTo(200);
        }

        node.awaitDetail(second, "Since 2020-01-01: 1 new");
        assertThat(node.get("/health").body()).doesNotContain("Comparisons");
        List<TestPacs.Copy> reports = pacs.copiesOf(second).stream()
                .filter(copy -> copy.identity().sopClassUid().equals(SR))
                .toList();
        String today = LocalDate.now(ZoneId.systemDefault()).minusDays(1).format(DateTimeFormatter.BASIC_ISO_DATE);
        assertThat(dump(reports.get(1), "ContentDate").replaceAll("(?s).*\\[(.*)].*", "$1"))
                .isGreaterThanOrEqualTo(today);
        assertThat(dump(reports.get(0), "PredecessorDocumentsSequence")).isEmpty();
        assertThat(dump(reports.get(1), "PredecessorDocumentsSequence"))
                .contains(
                        reports.get(0).identity().sopInstanceUid(),
                        reports.get(0).identity().seriesInstanceUid());
        Peers.assertValid(reports.get(1).file(), "ComprehensiveSR");
    }

    private static String dump(TestPacs.Copy copy, String keyword) {
        return Peers.run(Needs.program("dcmdump"), "+P", keyword, copy.file());
    }

    @Test
    void theCataloguesDigestOfAnIdNeedsTheSecret() throws IOException {
        startBoth();
        node.process(TinyStudy.visit(folder, "12345", "20200101", 1));
        node.close();

        assertThat(Files.readString(node.data.resolve("catalogue.sqlite"), StandardCharsets.ISO_8859_1))
                .contains("2020-01-01")
                .doesNotContain(SafeNames.digestOf("\n12345"));
        Files.delete(node.data.resolve("patient-secret"));
        assertThatThrownBy(node::start).hasMessageContaining("patient-secret is missing");
    }

    @Test
    void aComparisonThatIsRefusedOrFailsCostsTheStudyNoneOfItsOwnResults() throws IOException {
        startBoth();
        node.process(visit("20200101", 1));

        node.examiner.instead = () -> new Compared.Refused("The brains are not one person's.");
        assertAlone(visit("20210101", 2), "The brains are not one person's.");

        node.examiner.instead = () -> {
            throw new OutOfMemoryError("simulated");
        };
        TinyStudy third = visit("20220101", 2);
        assertAlone(third, "The comparison failed (out of memory; raise -Xmx in JAVA_OPTS).");

        Files.writeString(node.data.resolve("visits/" + third.id() + ".visit"), "damaged");
        assertAlone(visit("20230101", 2), "The stored record of the earlier study cannot be used");
    }

    @Test
    void aWorkerOnAnotherMachineGetsThePriorAndWarnsOfAnotherScannerAndProtocol() throws IOException {
        String url = "tcp://" + Loopback.HOST + ":" + Loopback.freePort();
        node.broker = new BrokerSettings(null, url, "lesion-node", "secret");
        node.analyser = null;
        startBoth();
        Worker worker =
                Worker.start(new BrokerSettings(url, null, "lesion-node", "secret"), node.worker(), node.routes);
        TinyStudy second = TinyStudy.visit(
                folder,
                "PATIENT-A",
                "20210101",
                2,
                Map.of("Manufacturer", "Other", "RepetitionTime", "9000", "EchoTime", "395"));
        try (worker) {
            node.process(visit("20200101", 1));
            assertThat(node.process(second).detail()).contains("Since 2020-01-01: 1 new");
        }

        assertThat(pacs.lastReportOf(second))
                .contains(
                        "The scanner differs",
                        "Simulation then, Other now",
                        "protocol differs",
                        "(TR 5000 ms then, 9000 ms now)");
        assertThat(node.json("/api/status").at("/analysis/device").asText()).isEqualTo("CPU");
    }

    @Test
    void studiesOfOneDayAreOrderedByTimeOrNotAtAll() {
        StudyDateTime morning = new StudyDateTime("2020-01-01", "08:00:00");
        StudyDateTime sometime = new StudyDateTime("2020-01-01", "");

        assertThat(morning.isBefore(new StudyDateTime("2020-01-01", "09:00:00")))
                .isTrue();
        assertThat(morning.isBefore(morning)).isFalse();
        assertThat(morning.isBefore(sometime)).isFalse();
        assertThat(sometime.isBefore(morning)).isFalse();
        assertThat(new StudyDateTime("", "").isBefore(morning)).isFalse();
    }

    private void assertAlone(String date, Map<String, String> header, Map<String, String> changed, String why)
            throws IOException {
        Map<String, String> all = new HashMap<>(header);
        all.putAll(changed);
        assertAlone(TinyStudy.visit(folder, "7", date, 2, all), why);
    }

    private void assertAlone(TinyStudy current, String why) throws IOException {
        assertThat(node.process(current).detail()).contains("2 lesions", why).doesNotContain("Since");
        assertThat(pacs.classesOf(current)).containsExactly(SEG, SR);
        assertThat(pacs.lastReportOf(current)).contains(why);
    }

    private TinyStudy visit(String date, int lesions) throws IOException {
        return TinyStudy.visit(folder, "PATIENT-A", date, lesions);
    }

    @Test
    void aRetrievedPriorIsKeptThoughARuleSkipsAnotherCopyMeanwhile() throws IOException {
        TinyStudy earlier = TinyStudy.visit(folder, "A", "20190101", 1);
        Examination header = Examination.read(earlier.flair().get(0));
        StudyId prior = StudyId.of(header.studyUid());
        StudyId later = StudyId.of("2.25.1");
        try (DataFolder data = new DataFolder(folder.resolve("own"), 0);
                Database database = new Database(data.catalogue())) {
            Catalogue catalogue = Catalogue.open(database, data, "");
            catalogue.studies().arrived(later, "2.25.1", "SCANNER", "NODE");
            catalogue.visits().describe(prior, header, null);
            catalogue.queries().askOnce(later);
            catalogue.queries().retrieved(later, prior, "");

            new PriorSelector(catalogue, new Metrics(), new PriorSelector.Policy(true, true, Duration.ZERO))
                    .skipped(prior);
            catalogue.visits().keep(prior, Files.writeString(folder.resolve("record"), "record"));

            assertThat(catalogue.visits().recordOf(prior)).hasContent("record");
        }
    }
}
