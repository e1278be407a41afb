package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.VR;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.Phantom.Spot;
import org.lesionnode.dicom.ReaderSeg;

/** A SEG that may do harm changes nothing until a reader has chosen. */
class HeldSegTest extends WithReviews {
    private static final Spot MISSED = SUBCORTICAL_LEFT.faint();

    private int[] reported;

    @BeforeEach
    void report() throws IOException {
        startBoth();
        process(second);
        reported = segOf(second);
    }

    private JsonNode held(Path seg, int count) throws IOException {
        node.send(List.of(seg));
        Loopback.await("a decision on the SEG")
                .until(
                        () -> node.view(second).at("/review/corrections"),
                        rows -> rows.size() == count
                                && !rows.at("/0/state").asText().equals("waiting"));
        assertThat(node.view(second).at("/review/corrections/0/state").asText()).isEqualTo("held");
        assertThat(segOf(second)).isEqualTo(reported);
        return node.view(second).at("/review/heldSegs/0");
    }

    private HttpResponse<String> choose(JsonNode seg, String use) throws IOException {
        HttpResponse<String> answer = node.act(
                second,
                "sign-off",
                "edition",
                node.editionOf(second),
                "reader",
                "Reader Two",
                "seg",
                seg.get("id").asText(),
                "use",
                use);
        node.awaitRest(second.uid());
        return answer;
    }

    @Test
    void aSegOfOnlyTheMissedLesionIsHeldShownAndCanBeAdded() throws IOException {
        JsonNode seg = held(seg(second, READER, MISSED), 1);
        assertThat(seg.get("why").asText()).contains("overlaps none");
        assertThat(node.get("/studies/" + second.id()).body())
                .contains("It removes 3 of 3 lesions (no. 1, 2, 3), and adds 1.", "It removes no lesion, and adds 1.");
        assertThat(node.get("/").body()).contains("SEGs that were not applied", "overlaps none");
        assertThat(node.get("/health").body()).contains("SEGs are held");
        assertThat(node.metric("lesionnode_review_segs_held")).isOne();
        node.restart();

        assertThat(choose(seg, "add").statusCode()).isEqualTo(200);

        assertThat(segOf(second))
                .hasSize(reported.length + 8)
                .contains(reported)
                .contains(voxelsOf(MISSED));
        assertThat(node.awaitCorrection(second, 1, "applied")).contains(READER, "Reader Two chose to add");
        assertThat(node.metric("lesionnode_review_segs_held")).isZero();
        assertThat(choose(seg, "replace").body()).contains("no longer held");
        assertThat(node.act(second, "segs/" + seg.get("id") + "/discard").statusCode())
                .isEqualTo(409);
    }

    @Test
    void aSegThatRemovesMostLesionsCanReplaceThemAndEachRemovalCanBeTakenBack() throws IOException {
        JsonNode seg = held(seg(second, READER, PERIVENTRICULAR_LEFT.bright()), 1);
        assertThat(seg.get("why").asText()).contains("remove 2 of the 3");

        choose(seg, "replace");
        assertThat(segOf(second)).isEqualTo(voxelsOf(PERIVENTRICULAR_LEFT.bright()));

        decide(second, READER, "Juxtacortical", "decision", "clear", "Subcortical", "decision", "clear");
        assertThat(node.result(second).get("lesions"))
                .isEqualTo(node.result(second, 1).get("lesions"));
    }

    @Test
    void anotherProgramsAutomaticResultIsHeldThoughItKeepsEveryLesion() throws IOException {
        Path file = ReaderSeg.edited(
                seg(
                        second,
                        "Reader1",
                        PERIVENTRICULAR_LEFT.bright(),
                        JUXTACORTICAL_LEFT.bright(),
                        SUBCORTICAL_RIGHT.bright(),
                        MISSED),
                seg -> seg.getNestedDataset(Tag.SegmentSequence)
                        .setString(Tag.SegmentAlgorithmName, VR.LO, "Other network"));

        JsonNode seg = held(file, 1);

        assertThat(seg.get("why").asText()).contains("another program's automatic result", "Other network");
        assertThat(seg.get("reader").asText()).isEmpty();
    }

    @Test
    void aDiscardedSegChangesNothingAndIsHeldAgainIfItComesAgain() throws IOException {
        Path file = seg(second, READER, MISSED);
        JsonNode seg = held(file, 1);

        assertThat(node.act(second, "segs/" + seg.get("id") + "/discard").statusCode())
                .isEqualTo(200);

        assertThat(node.awaitCorrection(second, 1, "refused")).contains("discarded");
        assertThat(node.get("/health").body()).doesNotContain("SEG");
        assertThat(choose(seg, "add").statusCode()).isEqualTo(400);
        assertThat(row(second).get("version").asInt()).isOne();
        held(file, 2);
    }

    @Test
    void aRefusedSegIsShownAndIsExaminedAgainOnceTheCauseHasGone() throws IOException {
        TinyStudy study = PhantomStudy.write(folder, "B", 2020, PERIVENTRICULAR_LEFT.bright());
        Path seg = seg(study, READER, PERIVENTRICULAR_LEFT.bright(), MISSED);
        node.process(study.t1(), study);
        node.send(List.of(seg));
        assertThat(node.awaitCorrection(study, 1, "refused")).contains("no analysis to correct");
        assertThat(node.get("/health").body()).contains("SEGs were refused");
        assertThat(node.get("/").body()).contains("no analysis to correct");
        assertThat(node.metric("lesionnode_review_segs_refused")).isOne();
        process(study);

        node.send(List.of(seg));

        node.awaitDetail(study, "2 lesions");
        assertThat(node.metric("lesionnode_review_segs_refused")).isZero();
    }

    @Test
    void aSegOfAFollowUpKeepsWhatOnlyTheComparisonFoundAndJudgesWhatItAdds() throws IOException {
        TinyStudy followUp = visit(
                2022,
                PERIVENTRICULAR_LEFT.bright(),
                JUXTACORTICAL_LEFT.bright(),
                SUBCORTICAL_RIGHT.bright(),
                INFRATENTORIAL.faint());
        process(followUp);
        Spot[] drawn = {PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.bright(), INFRATENTORIAL.faint(), MISSED};

        node.send(List.of(seg(followUp, READER, drawn)));

        node.awaitDetail(followUp, "Corrected by");
        assertThat(segOf(followUp)).isEqualTo(voxelsOf(drawn));
        assertThat(statuses(followUp)).containsExactly(1, 0, 3, 0, 0);
        assertThat(pacs.lastReportOf(followUp)).contains("1 rejected and 1 added.");
    }
}
