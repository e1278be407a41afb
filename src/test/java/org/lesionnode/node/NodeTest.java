package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lesionnode.Dcmtk;
import org.lesionnode.Loopback;
import org.lesionnode.Orthanc;
import org.lesionnode.dicom.net.Peer;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;

class NodeTest extends WithNodeAndPacs {
    @Test
    void aStudyFromStorescuComesBackToOrthancAsASegAndAnSrOfTheSameStudy() throws IOException {
        try (Orthanc orthanc = new Orthanc(folder.resolve("orthanc"))) {
            node.pacs = Peer.parse(orthanc.address());
            node.start();

            assertThat(Dcmtk.store("LESIONNODE", node.port(), study.folder()).status())
                    .isZero();

            assertThat(node.awaitRest(study.uid()).stage()).isEqualTo(Stage.DONE);
            assertThat(orthanc.get("/series?expand").findValuesAsText("Modality"))
                    .containsExactlyInAnyOrder("SEG", "SR");
            assertThat(orthanc.get("/studies?expand").findValuesAsText("StudyInstanceUID"))
                    .containsExactly(study.uid());
        }
    }

    @Test
    void everyStageIsCountedAndTheStudyIsOnThePage() throws IOException {
        startBoth();
        node.process(study);

        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
        assertThat(node.get("/").body()).contains(study.uid(), "done", "1 lesion, 8.00 ml", "SCANNER@127.0.0.1");
        assertThat(node.get("/health").statusCode()).isEqualTo(200);
        assertThat(node.get("/health").body()).contains("\"status\":\"UP\"");
        assertThat(node.metric("lesionnode_instances_total{result=\"stored\"}")).isEqualTo(32);
        assertThat(node.metric("lesionnode_delivery_attempts_total{result=\"confirmed\"}"))
                .isEqualTo(2);
        for (String stage : List.of("intake", "series selection", "conversion", "threshold", "results", "delivery")) {
            assertThat(node.metric("lesionnode_stage_seconds_count{stage=\"" + stage + "\"}"))
                    .isPositive();
        }
        assertThat(node.get("/elsewhere").statusCode()).isEqualTo(404);
        var fromAnotherSite = node.post("/retry").header("Origin", "http://example.org");
        assertThat(Loopback.send(fromAnotherSite, HttpResponse.BodyHandlers.discarding())
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void withoutAPacsTheResultsStayInTheDataFolder() throws IOException {
        node.pacs = null;
        node.start();

        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
        try (Stream<Path> files = Files.walk(node.data.resolve("studies/" + study.id() + "/results"))) {
            assertThat(files.map(file -> file.getFileName().toString())).contains("seg.dcm", "sr.dcm");
        }
    }

    @Test
    void aStudyThatCannotBeAnalysedIsKeptAndThePacsIsToldWhy() throws IOException {
        startBoth();
        StudyStatus withoutFlair = node.process(study.t1(), study);
        TinyStudy gapped = TinyStudy.write(folder, 1);
        List<Path> oneMissing = new ArrayList<>(gapped.flair());
        oneMissing.remove(7);

        assertThat(withoutFlair.stage()).isEqualTo(Stage.REFUSED);
        assertThat(withoutFlair.detail()).contains("no FLAIR");
        assertThat(node.images(study.uid())).hasSize(TinyStudy.SLICES);
        assertThat(pacs.classesOf(study)).containsExactly(SR);
        assertThat(textOf(pacs.copies.get(0).file())).contains("no FLAIR");
        assertThat(node.process(oneMissing, gapped).detail()).contains("1 slice is missing");
        assertThat(node.process(TinyStudy.write(folder, 2)).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void theAnalysersRefusalIsRecordedAndReportingItCanBeSwitchedOff() throws IOException {
        node.analyser = (visit, listener) -> {
            throw new UnusableInputException("No head is in the image");
        };
        node.reportRefusals = false;
        startBoth();

        StudyStatus status = node.process(study);

        assertThat(status.stage()).isEqualTo(Stage.REFUSED);
        assertThat(status.detail()).isEqualTo("No head is in the image");
        assertThat(pacs.copies).isEmpty();
    }

    @Test
    void whatTheReceiverKnowsOfOtherSeriesReachesTheReport() throws IOException {
        startBoth();
        List<Path> withGappedT1 = new ArrayList<>(study.files());
        withGappedT1.remove(study.t1().get(7));

        node.process(withGappedT1, study);

        assertThat(textOf(pacs.copies.get(1).file())).contains("A T1 could not be used");
    }

    @Test
    void theSitesRulesHoldForTheWorkerToo() throws IOException {
        node.seriesRules = List.of("flair if SeriesDescription contains t1");
        startBoth();

        assertThat(node.process(study.t1(), study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void anUnreadableInstanceIsRefusedKeptAndListedWithItsCause() throws IOException {
        startBoth();
        byte[] whole = Files.readAllBytes(study.flair().get(0));
        Path cut = Files.write(folder.resolve("cut.dcm"), Arrays.copyOf(whole, whole.length - 100));

        assertThatThrownBy(() -> node.send(List.of(cut))).hasMessageContaining("C000");

        assertThat(node.get("/").body()).contains("unreadable/", "The file cannot be read: it is cut short");
        assertThat(node.data.resolve("unreadable").toFile().list()).hasSize(1);
        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void anInstanceAboveTheSizeLimitIsListedButNotKept() throws IOException {
        node.maxInstanceBytes = 4 << 20;
        node.start();
        try (RawAssociation association = RawAssociation.open(node.port())) {
            assertThatThrownBy(() -> association.store(new byte[5 << 20])).isInstanceOf(IOException.class);
        }

        assertThat(node.get("/").body()).contains("larger than the limit of 4 MiB");
        assertThat(node.data.resolve("unreadable").toFile().listFiles())
                .singleElement()
                .matches(file -> file.length() == 0);
    }

    @Test
    void noPatientsNameOrIdReachesTheLogTheMetricsOrTheCatalogue() throws IOException {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        log.start();
        root.addAppender(log);
        try {
            startBoth();
            node.process(study.t1(), study);
            node.process(study);
        } finally {
            root.detachAppender(log);
        }

        String everything = log.list
                + node.get("/metrics").body()
                + node.get("/").body()
                + textOf(node.data.resolve("catalogue.sqlite-wal"));
        assertThat(textOf(study.flair().get(0))).contains("Simulated^Patient", TinyStudy.PATIENT_ID_PREFIX);
        assertThat(everything).contains("delivered").doesNotContain("Simulated^", TinyStudy.PATIENT_ID_PREFIX);
    }

    private static String textOf(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }
}
