package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.StoreClient;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.DataFolder;
import org.lesionnode.node.store.Catalogue;
import org.lesionnode.node.store.Database;
import org.lesionnode.volume.UnusableInputException;

/** Priors that only the PACS holds. */
class RetrievalTest extends WithNodeAndPacs {
    @TempDir
    static Path archiveFolder;

    private static Orthanc orthanc;

    @BeforeAll
    static void startTheArchive() throws IOException {
        orthanc = new Orthanc(archiveFolder);
    }

    @AfterAll
    static void stopTheArchive() {
        if (orthanc != null) {
            orthanc.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void theLatestEarlierStudyOfThatPersonWithAFlairIsFetchedAndSetsOffNothing(QueryClient.Retrieval retrieval)
            throws IOException {
        String id = "P-" + retrieval;
        TinyStudy prior = TinyStudy.visit(folder, id, "20190101", 2);
        TinyStudy current = TinyStudy.visit(folder, id, "20220101", 3, Map.of("PatientSex", "F"));
        orthanc.upload(TinyStudy.visit(folder, id, "20180101", 1).flair());
        orthanc.upload(prior.files());
        orthanc.upload(TinyStudy.visit(folder, id, "20200101", 1).t1().subList(0, 2));
        orthanc.upload(TinyStudy.visit(folder, id, "20210101", 1, Map.of("PatientSex", "M"))
                .flair());
        orthanc.upload(current.flair().subList(0, 1));
        orthanc.upload(TinyStudy.visit(folder, id, "20230101", 4).flair().subList(0, 1));
        node.following(TestNode.PATIENCE, source(Peer.parse(orthanc.address()), retrieval));
        startBoth();
        orthanc.knowNodeAt(node.port());

        assertThat(node.process(current).detail()).contains("Since 2019-01-01: 1 new");

        assertThat(pacs.classesOf(current)).containsExactly(SEG, SEG, SR);
        assertThat(pacs.copies).hasSize(3);
        assertThat(node.studies()).hasSize(1);
        assertThat(node.spots.analyses()).isEqualTo(2);
        assertThat(stageCount("prior query")).isEqualTo(1);
        assertThat(stageCount("prior retrieval")).isEqualTo(3);

        assertThat(node.process(TinyStudy.visit(folder, id, "20220601", 4, Map.of("PatientSex", "F")))
                        .detail())
                .contains("Since 2022-01-01: 1 new");
        assertThat(stageCount("prior retrieval"))
                .as("what the node has is not fetched")
                .isEqualTo(3);
        assertThat(node.process(prior).stage())
                .as("sent on purpose, it is a study like any other")
                .isEqualTo(Stage.DONE);
        assertThat(pacs.classesOf(prior)).contains(SEG, SR);
    }

    @Test
    void aPriorThatTheAnalysisRefusesGivesWayToTheOneBefore() throws IOException {
        orthanc.upload(TinyStudy.visit(folder, "R", "20180101", 1).files());
        orthanc.upload(TinyStudy.visit(folder, "R", "20190101", 2).flair());
        node.following(TestNode.PATIENCE, source(Peer.parse(orthanc.address()), QueryClient.Retrieval.GET));
        node.examiner.beforeExamining = visit -> {
            if (visit.t1() == null) {
                throw new UnusableInputException("No head is in the image");
            }
        };
        startBoth();

        assertThat(node.process(TinyStudy.visit(folder, "R", "20200101", 3)).detail())
                .contains("Since 2018-01-01: 2 new");
        assertThat(pacs.copies).hasSize(3);
    }

    @Test
    void aJobThatDiedBeforeTheQueueLeavesNoStudyWaiting() throws IOException, SQLException {
        TinyStudy prior = TinyStudy.visit(folder, "D", "20190101", 1);
        TinyStudy current = TinyStudy.visit(folder, "D", "20200101", 2);
        orthanc.upload(prior.files());
        node.following(Duration.ofDays(1), source(Peer.parse(orthanc.address()), QueryClient.Retrieval.GET));
        startBoth();
        node.process(prior);
        node.close();
        // As a kill leaves it when the prior was retrieved again while its first job was being filed.
        try (var catalogue = DriverManager.getConnection(
                        "jdbc:sqlite:" + node.data.resolve("catalogue.sqlite").toUri());
                var sql = catalogue.createStatement()) {
            sql.execute("UPDATE visits SET expected_until = " + Long.MAX_VALUE);
            sql.execute("INSERT INTO prior_queries (study, prior, due) VALUES ('%s', '%s', 0)"
                    .formatted(current.id(), prior.id()));
        }

        assertThat(node.start().process(current).detail()).contains("Since 2019-01-01: 1 new");
    }

    @Test
    void nothingOlderThanAKeptVisitIsFetched() throws IOException {
        node.following(TestNode.PATIENCE, source(Peer.parse(orthanc.address()), QueryClient.Retrieval.GET));
        startBoth();
        node.process(TinyStudy.visit(folder, "K", "20200101", 2));
        orthanc.upload(TinyStudy.visit(folder, "K", "20180101", 1).flair());

        assertThat(node.process(TinyStudy.visit(folder, "K", "20210101", 3)).detail())
                .contains("Since 2020-01-01");
        assertThat(node.metric("lesionnode_prior_queries_total{result=\"nothing_new\"}"))
                .isEqualTo(2);
    }

    @Test
    void aMoveThatFailsIsShownAndARetryBringsTheComparison() throws IOException {
        orthanc.upload(TinyStudy.visit(folder, "M", "20190101", 1).flair());
        orthanc.knowNodeAt(Loopback.freePort());
        node.following(TestNode.PATIENCE, source(Peer.parse(orthanc.address()), QueryClient.Retrieval.MOVE));
        startBoth();
        TinyStudy current = TinyStudy.visit(folder, "M", "20200101", 2);

        assertThat(node.process(current).detail()).contains("2 lesions", "The PACS could not be asked");
        assertThat(node.get("/health").body()).contains("Priors cannot be retrieved", "must know this node's address");

        orthanc.knowNodeAt(node.port());
        assertThat(node.act("/api/studies/" + current.id() + "/retry").statusCode())
                .isEqualTo(200);
        node.awaitDetail(current, "Since 2019-01-01: 1 new");
        assertThat(node.get("/health").body()).doesNotContain("Priors");
    }

    @Test
    void anArchiveThatNeverAnswersDoesNotHoldBackTheResults() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, Loopback.ADDRESS)) {
            Peer archive = new Peer(new AeTitle("SILENT"), Loopback.HOST, silent.getLocalPort());
            node.following(Duration.ofMillis(300), source(archive, QueryClient.Retrieval.GET));
            startBoth();

            assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
            assertThat(pacs.lastReportOf(study)).contains("The PACS gave no earlier study in time");
        }
    }

    @Test
    void whatAPacsStillSendsOfAMoveThatARestartBrokeOffIsNotAnalysed() throws IOException {
        Peer archive = new Peer(new AeTitle("ARCHIVE"), Loopback.HOST, Loopback.freePort());
        node.following(Duration.ZERO, source(archive, QueryClient.Retrieval.MOVE));
        node.start().close();
        try (DataFolder data = new DataFolder(node.data, 0);
                Database database = new Database(data.catalogue())) {
            Catalogue.open(database, data, "")
                    .moves()
                    .begin(study.id(), Instant.now().plus(Duration.ofHours(1)));
        }
        startBoth();

        new StoreClient(archive.title(), TestNode.scannerOf(node.port()).peer(), null, TestNode.PATIENCE)
                .store(study.files());

        assertThat(node.studies()).isEmpty();
        assertThat(node.metric("lesionnode_instances_total{result=\"prior\"}")).isEqualTo(32);
        assertThat(node.process(study).stage()).as("from a scanner").isEqualTo(Stage.DONE);
    }

    private double stageCount(String stage) {
        return node.metric("lesionnode_stage_seconds_count{stage=\"" + stage + "\"}");
    }

    static FollowUpSettings.Source source(Peer archive, QueryClient.Retrieval retrieval) {
        return new FollowUpSettings.Source(
                new QueryClient(new StoreClient(TestNode.TITLE, archive, null, TestNode.PATIENCE)), retrieval);
    }
}
