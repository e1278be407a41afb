package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.aoju.bus.image.Tag;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.SeriesNumbers;
import org.lesionnode.node.StudyStatus.Stage;

/** The archive asks for rejection notes and for the overlay as JPEG. The PACS has the usual settings. */
class RejectionNotesTest extends WithPhantoms {
    private TestPacs archive;

    @BeforeEach
    void addTheArchive() throws IOException {
        archive = new TestPacs(folder.resolve("archive"));
        node.outputs = Set.of(ResultKind.SEG, ResultKind.SR, ResultKind.OVERLAY);
        node.sendingRejectionNotesTo("archive", archive.address, false);
    }

    @AfterEach
    void stopTheArchive() throws IOException {
        archive.close();
    }

    @Test
    void aNoteFollowsTheNewSetAndListsExactlyWhatTheDestinationGotOfTheOld() throws IOException {
        archive.start();
        startBoth();
        process(first);
        List<PacsObject> replaced = archive.objectsOf(first);
        assertThat(archive.lastOf(first, SeriesNumbers.OVERLAY).valuesOf(Tag.LossyImageCompression))
                .containsExactly("01");

        sign(first, READER, "juxtacortical");
        settle();

        assertEndsWithOneNoteFor(first, replaced);
        PacsObject note = archive.lastOf(first, PacsObject.REJECTION_NOTE);
        assertThat(note.codesIn(Tag.ConceptNameCodeSequence)).containsExactly("DCM 113001");
        assertThat(note.instancesIn(Tag.ContentSequence)).containsExactlyInAnyOrderElementsOf(note.rejected());
        Peers.assertValid(note.file(), "KeyObjectSelectionDocument");
        assertThat(pacs.objectsOf(first)).hasSize(2 * replaced.size()).noneMatch(PacsObject::isRejectionNote);
    }

    @Test
    void theNoteWaitsWhileAnyOfTheNewSetIsNotStored() throws IOException {
        archive.start();
        startBoth();
        process(first);
        List<PacsObject> replaced = archive.objectsOf(first);
        AtomicInteger refusals = new AtomicInteger();
        archive.beforeStoring = instance -> {
            if (instance.sopClassUid().equals(TestPacs.SEG) && refusals.incrementAndGet() <= 2) {
                throw new IOException("The archive is full");
            }
        };

        sign(first, READER, "juxtacortical");
        settle();

        assertThat(refusals).hasValue(3);
        assertEndsWithOneNoteFor(first, replaced);
    }

    @Test
    void aSetWhoseFilesHaveExpiredIsRejectedAllTheSame() throws IOException {
        node.retention = Duration.ZERO;
        archive.start();
        startBoth();
        node.process(first.flair(), first);
        List<PacsObject> replaced = archive.objectsOf(first);
        awaitExpiry(first);

        process(first);
        settle();

        assertEndsWithOneNoteFor(first, replaced);
    }

    @Test
    void aSetThatNeverArrivedGetsNoNote() throws IOException {
        startBoth();
        node.send(first.files());
        node.awaitStage(first, Stage.DELIVERING);
        sign(first, READER, "juxtacortical");
        node.awaitCorrection(first, 1, "applied");

        archive.start();
        settle();

        assertThat(archive.objectsOf(first))
                .isNotEmpty()
                .allMatch(object -> object.isResult() && object.version() == 2);
    }

    @Test
    void aVersionThatWasSkippedDoesNotSaveTheOneBeforeItFromRejection() throws IOException {
        archive.start();
        startBoth();
        process(second);
        List<PacsObject> replaced = archive.objectsOf(second);
        archive.close();
        sign(second, READER, "juxtacortical");
        node.awaitCorrection(second, 1, "applied");
        node.awaitStage(second, Stage.DELIVERING);
        sign(second, READER, "subcortical");
        node.awaitCorrection(second, 2, "applied");

        archive.start();
        settle();

        assertEndsWithOneNoteFor(second, replaced);
    }

    @Test
    void ofASeriesThatArrivedInPartOnlyThatPartIsRejected() throws IOException {
        AtomicInteger slices = new AtomicInteger();
        archive.beforeStoring = instance -> {
            boolean ofOverlay = !Set.of(TestPacs.SEG, TestPacs.SR).contains(instance.sopClassUid());
            if (ofOverlay && slices.incrementAndGet() > 3) {
                throw new IOException("The archive is full");
            }
        };
        archive.start();
        startBoth();
        node.send(first.files());
        Loopback.await("a refused slice")
                .until(() -> slices.get() > 3 && archive.copiesOf(first).size() == 5);
        List<PacsObject> replaced = archive.objectsOf(first);
        sign(first, READER, "juxtacortical");
        node.awaitCorrection(first, 1, "applied");

        archive.beforeStoring = instance -> {};
        settle();

        assertThat(archive.lastOf(first, PacsObject.REJECTION_NOTE).rejected())
                .containsExactlyInAnyOrderElementsOf(
                        replaced.stream().map(PacsObject::uid).toList());
    }

    @Test
    void anInstanceWhoseAnswerWasLostIsRejectedToo() throws IOException {
        List<PacsObject> replaced = correctAfterALostConnection(true);

        assertThat(replaced).hasSize(1);
        assertThat(archive.lastOf(first, PacsObject.REJECTION_NOTE).rejected())
                .contains(replaced.get(0).uid());
    }

    @Test
    void anArchiveThatRefusesANoteForAnInstanceItLacksGetsOneWithoutThatInstance() throws IOException {
        List<PacsObject> replaced = correctAfterALostConnection(false);

        assertThat(replaced).hasSize(1);
        assertThat(archive.lastOf(first, PacsObject.REJECTION_NOTE).rejected())
                .containsExactly(replaced.get(0).uid());
    }

    /** The archive gets version 1's SEG, and goes down before it has answered for the SEG, or else before it has stored the SR. */
    private List<PacsObject> correctAfterALostConnection(boolean afterStoring) throws IOException {
        if (afterStoring) {
            archive.beforeAnswering = hold::pass;
        } else {
            archive.beforeStoring = instance -> {
                if (instance.sopClassUid().equals(TestPacs.SR)) {
                    hold.pass();
                    throw new IOException("The archive is going down");
                }
            };
        }
        archive.start();
        startBoth();
        node.send(first.files());
        hold.awaitTaken();
        // Closing waits for the association that is held up.
        var closing = CompletableFuture.runAsync(() -> Uncheck.run(archive::close));
        Loopback.await("the lost connection")
                .until(() -> node.view(first).get("deliveries").toString().contains("dropped the connection"));
        hold.release();
        closing.join();
        List<PacsObject> replaced = archive.objectsOf(first);
        sign(first, READER, "juxtacortical");
        node.awaitCorrection(first, 1, "applied");
        archive.beforeStoring = IOConsumer.noop();
        archive.refusesNotesForUnknownInstances = true;
        archive.start();
        settle();
        return replaced;
    }

    private void assertEndsWithOneNoteFor(TinyStudy study, List<PacsObject> replaced) {
        List<PacsObject> since = archive.objectsAfter(replaced.size(), study);
        assertThat(since).hasSize(replaced.size() + 1);
        assertThat(since.subList(0, replaced.size())).allMatch(PacsObject::isResult);
        assertThat(since.get(replaced.size()).rejected())
                .containsExactlyInAnyOrderElementsOf(
                        replaced.stream().map(PacsObject::uid).toList());
    }
}
