package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.LogLines;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.node.files.SafeNames;

/** Opens the site that commit ae7ff2b left with a study at each stage. Each patient ID names the stage. */
class UpgradeTest extends WithNodeAndPacs {
    private final LogLines log = new LogLines();
    private StoredSite site;

    @BeforeEach
    void unpack() throws IOException {
        site = StoredSite.unpack("ae7ff2b-site.zip", folder, node.data);
        node.following(TestNode.PATIENCE, null);
        pacs.start();
    }

    @AfterEach
    void closeLog() {
        log.close();
    }

    @ParameterizedTest(name = "with its edited routes: {0}")
    @ValueSource(booleans = {true, false})
    void everyStudyGoesOnWhereItWasAndNoFinishedOneIsSentAgain(boolean itsRoutes) throws IOException {
        node.start(itsSettings(itsRoutes ? folder.resolve("routes") : Path.of("routes")));

        TinyStudy queued = site.study("DONE", 2001);
        node.awaitDetail(queued, "Since 2000-01-01: 1 new");
        node.awaitDetail(site.study("PRIOR", 2001), "Since 2000-01-01: 2 new");
        assertThat(pacs.classesOf(queued)).containsExactlyInAnyOrder(SEG, SEG, SR);
        for (String stage : List.of("INBOX", "PRIOR", "OUTCOME", "DELIVERY")) {
            TinyStudy waiting = site.study(stage, 2000);
            assertThat(node.awaitRest(waiting.uid()).stage()).as(stage).isEqualTo(Stage.DONE);
            assertThat(pacs.classesOf(waiting)).as(stage).containsExactlyInAnyOrder(SEG, SR);
        }
        assertThat(pacs.lastReportOf(site.study("OUTCOME", 2000)))
                .as("not analysed again")
                .contains("0.1.0, model");
        assertThat(pacs.lastReportOf(queued)).contains(Provenance.ALGORITHM_VERSION + ", model");

        assertThat(Files.readString(node.data.resolve("catalogue.sqlite"), StandardCharsets.ISO_8859_1))
                .as("the plain digest of an ID")
                .doesNotContain(SafeNames.digestOf("\nDONE"));

        TinyStudy failed = site.study("FAILED", 2000);
        assertThat(node.status(failed.uid()).stage()).isEqualTo(Stage.FAILED);
        assertThat(node.retry()).contains("retried: 1");
        node.awaitStage(failed, Stage.DONE);

        TinyStudy done = site.study("DONE", 2000);
        TinyStudy refused = site.study("REFUSED", 2000);
        assertThat(node.process(done).stage()).isEqualTo(Stage.DONE);
        assertThat(node.process(refused).stage()).isEqualTo(Stage.REFUSED);
        assertThat(pacs.copiesOf(done)).isEmpty();
        assertThat(pacs.copiesOf(refused)).isEmpty();
        assertThat(node.get("/studies/" + done.id()).body()).contains("1 lesion, 8.00 ml", "report.png");
        assertThat(Loopback.send(node.form("/api/search", "q", "done"), HttpResponse.BodyHandlers.ofString())
                        .body())
                .contains(done.uid(), queued.uid());

        assertThat(log.lines.stream().filter(line -> line.matches(queued.id() + " sr-\\w+ to pacs")))
                .as("the step that the site added")
                .hasSize(itsRoutes ? 1 : 0);
    }

    @Test
    void itsVisitRecordOpensWhole() throws IOException {
        byte[] stored = Files.readAllBytes(folder.resolve("followed.visit"));

        VisitRecord record = VisitRecord.fromBytes(stored);

        assertThat(record.label()).isEqualTo(new VisitLabel("visit of 2001", LocalDate.of(2001, 1, 1)));
        assertThat(record.ownMap().volumeMm3()).isBetween(1000.0, 6000.0);
        assertThat(record.brainFlair().above(0).volumeMm3()).isBetween(1e6, 2.2e6);

        // Later formats add five bytes after the images (no T2, MP2RAGE, pack's name or series), and more at the end.
        byte[] before = contentOf(stored, 1);
        byte[] after = contentOf(record.toBytes(), 3);
        int added = Arrays.mismatch(before, after);
        assertThat(Arrays.copyOfRange(after, added, added + 5)).containsOnly(0);
        assertThat(Arrays.copyOfRange(after, added + 5, before.length + 5))
                .isEqualTo(Arrays.copyOfRange(before, added, before.length));
        assertThat(VisitRecord.fromBytes(record.toBytes()).toBytes()).isEqualTo(record.toBytes());
    }

    /** Inflated, since another zlib may pack the same content otherwise. */
    private static byte[] contentOf(byte[] record, int format) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(record));
        assertThat(in.readUTF() + " " + in.readInt()).isEqualTo("lesion-node visit " + format);
        if (format == 3) {
            assertThat(in.readUTF()).as("its digest").hasSize(64);
            assertThat(in.readBoolean()).as("signed").isFalse();
        }
        return new InflaterInputStream(in).readAllBytes();
    }

    private NodeSettings itsSettings(Path routes) {
        Configuration keys = Configuration.defaults()
                .withFile(folder.resolve("config/lesion-node.yaml"))
                .with("dicom.port", 0)
                .with("http.port", 0)
                .with("dicom.quiet-seconds", 0)
                .with("pacs.address", pacs.address)
                .with("pacs.outputs", "seg change-seg sr")
                .with("storage.folder", node.data)
                .with("storage.min-free-mb", 0)
                .with("storage.retention-days", 36_500)
                .with("follow-up.retention-days", 36_500);
        return StoredSite.settings(keys, routes);
    }
}
