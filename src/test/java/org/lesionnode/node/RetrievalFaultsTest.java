package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.Loopback;
import org.lesionnode.Needs;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.net.AeTitle;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.QueryClient;
import org.lesionnode.dicom.net.StoreClient;

/** Against src/test/python/faulty_pacs.py, which holds two earlier studies. */
class RetrievalFaultsTest extends WithNodeAndPacs {
    private static final String PATIENT = "M\u00DCLLER-1";

    private Process archive;

    @AfterEach
    void stopTheArchive() {
        if (archive != null) {
            archive.destroyForcibly().onExit().join();
        }
    }

    @ParameterizedTest
    @CsvSource({"raw-data, GET", "adds-issuer, GET", "early-success, MOVE", "own-originator, MOVE", "no-pending, MOVE"})
    void theLatestPriorComesWholeAndStartsNoAnalysisOfItsOwn(String habit, QueryClient.Retrieval retrieval)
            throws IOException {
        start(habit, retrieval);
        List<Integer> slices = new CopyOnWriteArrayList<>();
        node.examiner.beforeExamining = visit -> slices.add(visit.flair().grid().nz());

        assertThat(node.process(TinyStudy.visit(folder, PATIENT, "20220101", 3)).detail())
                .contains("Since 2020-01-01: 1 new");

        assertThat(slices).containsExactly(TinyStudy.SLICES, TinyStudy.SLICES);
        assertThat(node.studies()).hasSize(1);
        assertThat(pacs.copies).hasSize(3);
    }

    @Test
    void aBusyArchiveNeverMakesAPriorUnusableAndTheReportSaysWhatWasSkipped() throws IOException {
        start("busy-twice", QueryClient.Retrieval.GET);
        node.process(TinyStudy.visit(folder, PATIENT, "20180101", 1));
        TinyStudy current = TinyStudy.visit(folder, PATIENT, "20220101", 3);

        assertThat(node.process(current).detail())
                .contains("Since 2018-01-01", "The more recent study of 2020-01-01 could not be retrieved");

        // The second attempt is brought forward, and fails too; the administrator asks for the third.
        Peers.run(
                Needs.python(),
                "-c",
                "import sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.execute('UPDATE prior_queries SET due = 0'); c.commit()",
                node.data.resolve("catalogue.sqlite"));
        Loopback.await("the second failure")
                .until(() -> node.metric("lesionnode_prior_queries_total{result=\"failed\"}") == 2);
        node.act("/api/studies/" + current.id() + "/retry");
        node.awaitDetail(current, "Since 2020-01-01: 1 new");
    }

    private void start(String habit, QueryClient.Retrieval retrieval) throws IOException {
        Path held = Files.createDirectory(folder.resolve("archive"));
        for (TinyStudy earlier :
                List.of(TinyStudy.visit(held, PATIENT, "20190101", 1), TinyStudy.visit(held, PATIENT, "20200101", 2))) {
            FileUtils.deleteDirectory(earlier.folder().resolve("t1").toFile());
        }
        Peer address = new Peer(new AeTitle("ARCHIVE"), Loopback.HOST, Loopback.freePort());
        node.dicomPort = Loopback.freePort();
        archive = new ProcessBuilder(
                        Needs.python("pynetdicom"),
                        "src/test/python/faulty_pacs.py",
                        habit,
                        held.toString(),
                        "" + address.port(),
                        "" + node.dicomPort)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("archive.log").toFile())
                .start();
        // Shorter than the four seconds that a series takes without Pending responses.
        var line = new StoreClient(
                TestNode.TITLE, address, null, habit.equals("no-pending") ? Duration.ofSeconds(3) : TestNode.PATIENCE);
        node.following(TestNode.PATIENCE, new FollowUpSettings.Source(new QueryClient(line), retrieval));
        startBoth();
        Loopback.await("the archive").until(() -> Loopback.listens(address.port()));
    }
}
