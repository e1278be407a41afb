package org.lesionnode.node;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;

class IntakeTest extends WithNodeAndPacs {
    @Test
    void aStudyIsNotCompleteWhileAnAssociationIsOpenForIt() throws IOException {
        startBoth();
        try (RawAssociation slow = RawAssociation.open(node.port())) {
            for (Path file : study.flair()) {
                assertThat(slow.store(file)).isZero();
            }
            // A study that began later goes all the way, so this one has been passed over.
            node.process(TinyStudy.write(folder, 1));
            assertThat(node.status(study.uid()).stage()).isEqualTo(Stage.RECEIVING);
            for (Path file : study.t1()) {
                assertThat(slow.store(file)).isZero();
            }
        }

        node.awaitRest(study.uid());
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void seriesThatComeWithinTheQuietPeriodAreOneStudyAlsoAcrossARestart() throws IOException {
        node.quietPeriod = Duration.ofHours(1);
        startBoth();
        node.send(study.flair());
        node.restart();
        node.send(study.t1());
        assertThat(node.status(study.uid()).stage()).isEqualTo(Stage.RECEIVING);

        node.quietPeriod = Duration.ofMillis(300);
        node.restart();

        node.awaitRest(study.uid());
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void aResentStudyALateSeriesAndOurOwnResultsCauseNothing() throws IOException {
        startBoth();
        node.process(study);

        node.process(study);
        node.process(unwantedSeries(300), study);
        node.send(pacs.copies.stream().map(TestPacs.Copy::file).toList());

        assertThat(node.awaitRest(study.uid()).stage()).isEqualTo(Stage.DONE);
        assertThat(node.images(study.uid())).hasSize(2 * TinyStudy.SLICES + 300);
        assertThat(node.metric("lesionnode_instances_total{result=\"own_result\"}"))
                .isEqualTo(2);
        assertThat(node.spots.analyses()).isEqualTo(1);
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void aStudyThatTricklesInIsRefusedOnceAndAnalysedWhenItsFlairComes() throws IOException {
        startBoth();
        node.process(unwantedSeries(2), study);
        node.process(study.t1(), study);

        assertThat(node.process(study.flair(), study).stage()).isEqualTo(Stage.DONE);
        assertThat(pacs.classesOf(study)).containsExactly(SR, SEG, SR);
    }

    @Test
    void aT1ThatComesDuringTheAnalysisSupersedesItsResults() throws IOException {
        CompletableFuture<Void> t1IsChosen = new CompletableFuture<>();
        node.analyser = (visit, listener) -> {
            var findings = node.spots.analyse(visit, listener);
            t1IsChosen.join();
            return findings;
        };
        startBoth();
        node.send(study.flair());
        Loopback.await("the first analysis").until(() -> node.spots.analyses() == 1);
        node.send(study.t1());
        Loopback.await("the second job").until(() -> node.status(study.uid()).stage() == Stage.ANALYSING);
        t1IsChosen.complete(null);

        node.awaitRest(study.uid());
        assertThat(node.spots.analyses()).isEqualTo(2);
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void sendersOfTheSameInstancesAtOnceAllSucceedAndLeaveOneWholeCopy() throws Exception {
        startBoth();
        ExecutorService threads = Executors.newCachedThreadPool();
        Callable<Void> sendAll = () -> {
            node.send(study.files());
            return null;
        };
        for (Future<Void> sender : threads.invokeAll(Collections.nCopies(20, sendAll))) {
            sender.get();
        }
        threads.shutdown();

        node.awaitRest(study.uid());
        assertThat(dataSets(node.images(study.uid()))).containsExactlyInAnyOrderElementsOf(dataSets(study.files()));
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void anInstanceThatIsCutOffLeavesNothingAndDoesNotSwallowTheResend() throws IOException {
        startBoth();
        try (RawAssociation dropped = RawAssociation.open(node.port())) {
            dropped.store(study.flair().get(0));
            dropped.storeHalfOf(study.flair().get(1));
        }
        assertThat(node.awaitRest(study.uid()).stage()).isEqualTo(Stage.REFUSED);
        assertThat(node.images(study.uid())).hasSize(1);

        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
    }

    @Test
    void aLowDiskIsAnsweredWithOutOfResourcesAndShowsInTheHealth() throws IOException {
        node.minFreeBytes = Long.MAX_VALUE;
        node.start();

        assertThatThrownBy(() -> node.send(study.files())).hasMessageContaining("A700");

        assertThat(node.studies()).isEmpty();
        assertThat(node.get("/health").statusCode()).isEqualTo(503);
        assertThat(node.get("/health").body()).contains("The disk is low");
    }

    @Test
    void filesGoAfterTheRetentionPeriodUnlessTheyAreStillNeededAndTheStudyIsRemembered() throws IOException {
        node.retention = Duration.ZERO;
        TinyStudy undelivered = TinyStudy.write(folder, 1);
        pacs.beforeStoring = instance -> {
            if (instance.studyInstanceUid().equals(undelivered.uid())) {
                throw new IOException("not this one");
            }
        };
        startBoth();
        node.send(undelivered.files());
        node.process(study);

        Loopback.await("the deletion").until(() -> !Files.exists(node.data.resolve("studies/" + study.id())));
        assertThat(node.images(undelivered.uid())).hasSize(2 * TinyStudy.SLICES);

        assertThat(node.process(unwantedSeries(2), study).stage()).isEqualTo(Stage.DONE);
        assertThat(node.process(study).stage()).isEqualTo(Stage.DONE);
        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR);
    }

    @Test
    void noSendersStringBecomesAPathOrAQuery() throws IOException {
        node.quietPeriod = Duration.ofHours(1);
        node.start();
        Path file = study.flair().get(0);
        String instance = InstanceIdentity.read(file).sopInstanceUid();
        String odd = new String(RawAssociation.dataSetOf(file), ISO_8859_1)
                .replace(study.uid(), padded("../../x'); DROP TABLE studies;\n", study.uid()))
                .replace(instance, padded("../../../../y", instance));

        try (RawAssociation association = RawAssociation.open(node.port())) {
            assertThat(association.store(odd.getBytes(ISO_8859_1))).isZero();
        }

        assertThat(node.studies()).singleElement().matches(only -> only.uid().startsWith("..?..?x????DROP"));
        try (Stream<Path> files = Files.walk(node.data.resolve("studies"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(path -> node.data.relativize(path).toString()))
                    .singleElement()
                    .matches(path -> path.matches("studies/[0-9a-f]{24}/images/[0-9a-f]{24}\\.dcm"));
        }
    }

    @Test
    void aFolderThatIsInUseOrIsNotOursOrIsOfALaterVersionIsLeftAlone() throws IOException {
        node.start();
        assertThatThrownBy(() -> new TestNode(node.data, null).start()).hasMessageContaining("Another node is using");
        assertThatThrownBy(() -> new TestNode(study.folder(), null).start()).hasMessageContaining("holds other files");

        TestNode second = new TestNode(folder.resolve("second"), null);
        second.dicomPort = node.port();
        assertThatThrownBy(second::start).hasMessageStartingWith("Cannot listen for DICOM");
        Files.writeString(second.data.resolve("format"), "lesion-node data 2");
        assertThatThrownBy(second::start).hasMessageContaining("a later version");
    }

    /** Slices that are neither FLAIR nor T1, as a diffusion series would be. */
    private List<Path> unwantedSeries(int count) throws IOException {
        Path model = study.t1().get(0);
        InstanceIdentity identity = InstanceIdentity.read(model);
        String other = Files.readString(model, ISO_8859_1)
                .replace(identity.seriesInstanceUid(), padded("1.2.", identity.seriesInstanceUid()))
                .replace("GR\\IR", "EP\\SE")
                .replace("simulated t1", "diffusion   ")
                .replace("900 ", "    ");
        List<Path> files = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            String uid = padded("1.3." + number + ".", identity.sopInstanceUid());
            files.add(Files.writeString(
                    folder.resolve("other-" + number), other.replace(identity.sopInstanceUid(), uid), ISO_8859_1));
        }
        return files;
    }

    private static String padded(String text, String asLongAs) {
        return text + "1".repeat(asLongAs.length() - text.length());
    }

    private static List<String> dataSets(List<Path> files) throws IOException {
        List<String> all = new ArrayList<>();
        for (Path file : files) {
            all.add(new String(RawAssociation.dataSetOf(file), ISO_8859_1));
        }
        return all;
    }
}
