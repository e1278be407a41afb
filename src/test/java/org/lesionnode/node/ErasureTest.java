package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.RawAssociation;
import org.lesionnode.node.StudyStatus.Stage;

class ErasureTest extends WithNodeAndPacs {
    private static final Map<String, String> ERASED = Map.of(
            "PatientName",
            "Erasmus^Gone",
            "PatientBirthDate",
            "19700101",
            "StudyDescription",
            "Brain of Erasmus",
            "AccessionNumber",
            "ACC-ERASED");
    private static final String ID = "ID-90210";

    /** The files below a folder that hold any of the words, also in the broker's two bytes for a letter. */
    static List<Path> filesWith(Path folder, String... words) throws IOException {
        List<Path> found = new ArrayList<>();
        for (File file : FileUtils.listFiles(folder.toFile(), null, true)) {
            // Closing the lock's file would release the lock.
            if (!file.getName().equals("lock")
                    && StringUtils.indexOfAny(
                                    Files.readString(file.toPath(), StandardCharsets.ISO_8859_1)
                                            .replace("\0", ""),
                                    words)
                            >= 0) {
                found.add(folder.relativize(file.toPath()));
            }
        }
        return found;
    }

    private void awaitNoTrace(TinyStudy... studies) {
        // The broker deletes a message's file a moment after the message.
        Loopback.await("the last trace")
                .ignoreException(NoSuchFileException.class)
                .untilAsserted(() -> {
                    assertThat(filesWith(node.data, "Erasmus", ID, "ACC-ERASED"))
                            .isEmpty();
                    assertThat(filesWith(
                                    node.data,
                                    Stream.of(studies).map(TinyStudy::uid).toArray(String[]::new)))
                            .allMatch(file -> file.startsWith("broker/journal"));
                });
    }

    @Test
    void nothingOfThePatientStaysInTheFolderOrTheQueuesAndOthersAreUntouched() throws IOException {
        node.following(Duration.ZERO, null);
        node.outputs = Set.of(ResultKind.values());
        startBoth();
        node.process(study);
        TinyStudy done = TinyStudy.visit(folder, ID, "20190101", 2, ERASED);
        node.process(done);
        node.send(List.of(done.seg("Eva", 0)));
        node.awaitDetail(done, "Corrected");
        pacs.close();
        TinyStudy undelivered = TinyStudy.visit(folder, ID, "20200101", 2, ERASED);
        node.send(undelivered.files());
        node.awaitStage(undelivered, Stage.DELIVERING);
        node.analyser = null;
        node.restart();
        TinyStudy queued = TinyStudy.visit(folder, ID, "20210101", 3, ERASED);
        node.send(queued.files());
        Loopback.await("the job").until(() -> node.status(queued.uid()).stage() == Stage.ANALYSING);
        TinyStudy stray = TinyStudy.visit(folder, ID, "20220101", 1, ERASED);
        node.send(List.of(stray.seg("Eva", 0)));
        byte[] whole = Files.readAllBytes(stray.flair().get(0));
        Path cut = Files.write(folder.resolve("cut.dcm"), Arrays.copyOf(whole, whole.length - 100));
        assertThatThrownBy(() -> node.send(List.of(cut))).hasMessageContaining("C000");
        assertThat(filesWith(node.data, ID).stream().map(file -> file.getName(0).toString()))
                .contains("broker", "studies", "segmentations", "unreadable");

        assertThat(node.act(done, "erase-patient").body())
                .contains("erased from the node (studies: 3)")
                .doesNotContain("still be running");

        awaitNoTrace(done, undelivered, queued);
        assertThat(node.data.resolve("visits").toFile().list()).containsExactly(study.id() + ".visit");
        assertThat(node.data.resolve("studies").toFile().list())
                .containsExactly(study.id().text());
        assertThat(node.json("/api/audit?study=" + queued.id())
                        .at("/entries/0/action")
                        .asText())
                .isEqualTo("erased");
        node.analyser = node.spots;
        pacs.start();
        node.restart();
        node.process(TinyStudy.write(folder, 1));
        assertThat(pacs.copiesOf(undelivered)).isEmpty();
        assertThat(pacs.copiesOf(queued)).isEmpty();
        assertThat(node.studies()).hasSize(2);
    }

    @Test
    void aRunningAnalysisLeavesNothingBehindAndAStudyThatIsArrivingIsWaitedFor() throws IOException {
        node.following(Duration.ZERO, null);
        CompletableFuture<Void> started = new CompletableFuture<>();
        CompletableFuture<Void> free = new CompletableFuture<>();
        node.examiner.beforeExamining = visit -> {
            started.complete(null);
            free.join();
        };
        startBoth();
        TinyStudy running = TinyStudy.visit(folder, ID, "20190101", 2, ERASED);
        try {
            try (RawAssociation open = RawAssociation.open(node.port())) {
                open.store(running.flair().get(0));
                assertThat(node.act(running, "erase-patient").body()).contains("being received");
                node.send(running.files());
            }
            Loopback.await("the analysis")
                    .until(() -> started.isDone() && node.status(running.uid()).stage() == Stage.ANALYSING);

            assertThat(node.act(running, "erase-patient").body()).contains("still be running");
        } finally {
            free.complete(null);
        }

        node.process(study);
        awaitNoTrace(running);
        assertThat(pacs.copiesOf(running)).isEmpty();
        assertThat(node.data.resolve("visits/" + running.id() + ".visit")).doesNotExist();
    }

    @Test
    void anotherPersonWithTheSameIdIsKept() throws IOException {
        startBoth();
        TinyStudy one = TinyStudy.visit(folder, ID, "20190101", 1, ERASED);
        TinyStudy namesake = TinyStudy.visit(folder, ID, "20200101", 1, Map.of("PatientBirthDate", "19850505"));
        node.process(one);
        node.process(namesake);

        node.act(one, "erase-patient");

        assertThat(node.studies()).extracting(StudyStatus::uid).containsExactly(namesake.uid());
    }
}
