package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_RIGHT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.EnumSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.SeriesNumbers;

/** A decision comes out as what the reader chose, and the counts are those of the decisions. */
class DecisionsTest extends WithReviews {
    private static final String SHRUNK = "Periventricular, left";
    private static final String RESOLVED = "Juxtacortical, left";
    private static final String STABLE = "Periventricular, right";
    private static final String NEW_BY_COMPARISON = "Infratentorial";
    private static final String POSSIBLE = "Subcortical, right";

    private TinyStudy followUp;

    @BeforeEach
    void compare() throws IOException {
        node.pipeline.listsPossibleLesions = true;
        startBoth();
        followUp = visit(
                2021,
                PERIVENTRICULAR_LEFT.bright(),
                PERIVENTRICULAR_RIGHT.bright(),
                INFRATENTORIAL.faint(),
                SUBCORTICAL_RIGHT.faint());
        process(
                visit(
                        2020,
                        PERIVENTRICULAR_LEFT.bright().large(),
                        JUXTACORTICAL_LEFT.bright(),
                        PERIVENTRICULAR_RIGHT.bright(),
                        SUBCORTICAL_RIGHT.faint()),
                followUp);
        assertThat(statuses(followUp)).containsExactly(1, 0, 1, 1, 1);
    }

    private JsonNode counts() throws IOException {
        return row(followUp).at("/figures/review");
    }

    @Test
    void theRejectionOfAResolvedLesionIsTakenBackWithoutInventingALesion() throws IOException {
        int[] asFound = segOf(followUp);
        int item = item(followUp, RESOLVED).get("number").asInt();
        decide(followUp, READER, RESOLVED, "decision", "reject");
        assertThat(statuses(followUp)).containsExactly(1, 0, 1, 1, 0);
        int rejected = review(followUp)
                .get("items")
                .valueStream()
                .filter(each -> each.get("origin").asText().equals("rejected"))
                .findFirst()
                .orElseThrow()
                .get("number")
                .asInt();

        node.act(
                followUp,
                "sign-off",
                "edition",
                node.editionOf(followUp),
                "reader",
                READER,
                "decision-" + rejected,
                "accept");
        node.awaitRest(followUp.uid());

        assertThat(statuses(followUp)).containsExactly(1, 0, 1, 1, 1);
        assertThat(segOf(followUp)).isEqualTo(asFound);
        assertThat(rejected).as("its row").isEqualTo(item);
        assertThat(node.result(followUp).get("lesions"))
                .isEqualTo(node.result(followUp, 1).get("lesions"));
    }

    @Test
    void eachOfTheFiveStatusesCanBeGivenAndASignedOneTakenBack() throws IOException {
        node.outputs = EnumSet.allOf(ResultKind.class);
        node.restart();
        decide(followUp, READER, NEW_BY_COMPARISON, "decision", "unchanged");
        assertThat(statuses(followUp)).containsExactly(0, 0, 2, 1, 1);

        decide(
                followUp,
                READER,
                NEW_BY_COMPARISON,
                "status",
                "enlarged",
                STABLE,
                "status",
                "resolved",
                RESOLVED,
                "status",
                "shrunk",
                SHRUNK,
                "status",
                "new");
        assertThat(statuses(followUp)).containsExactly(1, 1, 0, 1, 1);
        assertThat(segOf(followUp))
                .isEqualTo(
                        voxelsOf(INFRATENTORIAL.faint(), JUXTACORTICAL_LEFT.bright(), PERIVENTRICULAR_LEFT.bright()));
        assertThat(pacs.lastOf(followUp, SeriesNumbers.PDF).says("4 given another status"))
                .isTrue();

        decide(
                followUp,
                READER,
                NEW_BY_COMPARISON,
                "status",
                "clear",
                STABLE,
                "status",
                "clear",
                RESOLVED,
                "status",
                "clear",
                SHRUNK,
                "status",
                "clear");
        assertThat(node.result(followUp).get("lesions"))
                .isEqualTo(node.result(followUp, 1).get("lesions"));
        assertThat(counts().get("corrected").asBoolean()).isFalse();
    }

    @Test
    void aShrunkLesionThatIsRejectedIsGoneAndNotResolved() throws IOException {
        decide(followUp, READER, SHRUNK, "decision", "reject");

        assertThat(statuses(followUp)).containsExactly(1, 0, 1, 0, 1);
        assertThat(node.result(followUp).at("/decisions/0/found/status").asText())
                .isEqualTo("shrunk");
    }

    @Test
    void signingWithNoDecisionOrAcceptingEveryLesionCorrectsNothing() throws IOException {
        decide(followUp, READER);
        assertThat(counts().get("corrected").asBoolean()).isFalse();

        decide(
                followUp,
                READER,
                SHRUNK,
                "decision",
                "accept",
                RESOLVED,
                "decision",
                "accept",
                STABLE,
                "decision",
                "accept",
                NEW_BY_COMPARISON,
                "decision",
                "accept");

        assertThat(counts().get("added").asInt()).isZero();
        assertThat(row(followUp).get("detail").asText()).contains("Reviewed by " + READER + ".");
        assertThat(node.result(followUp).get("lesions"))
                .isEqualTo(node.result(followUp, 1).get("lesions"));
    }

    @Test
    void rejectingWhatOnlyTheComparisonFoundCountsInTheReportAndForTheSite() throws IOException {
        decide(followUp, READER, NEW_BY_COMPARISON, "decision", "reject");

        assertThat(counts().get("rejected").asInt()).isOne();
        assertThat(node.json("/api/status").at("/review/rejectedShare").asDouble())
                .isEqualTo(0.25);
        assertThat(pacs.lastReportOf(followUp)).contains("4 lesions that the analysis found: 1 rejected.");
    }

    @Test
    void aSecondSignerIsNotCreditedWithTheFirstOnesDecisions() throws IOException {
        decide(followUp, READER, STABLE, "decision", "reject");

        decide(followUp, "Reader Two");

        assertThat(row(followUp).get("detail").asText()).contains("Reviewed by Reader Two, with earlier corrections.");
        assertThat(pacs.lastReportOf(followUp))
                .contains("Reader Two has reviewed", "decided at an earlier sign-off")
                .doesNotContain(READER);
        assertThat(item(followUp, STABLE).at("/decisions/0/reader").asText()).isEqualTo(READER);
    }

    @Test
    void anAcceptedPossibleLesionKeepsItsLocationAndItsNumberAndMovesNoOther() throws IOException {
        decide(followUp, READER, POSSIBLE, "decision", "accept");
        String title = item(followUp, POSSIBLE).get("title").asText();
        assertThat(locations(followUp)).containsExactly(2, 0, 1, 1);
        assertThat(statuses(followUp)).containsExactly(1, 0, 2, 1, 1);

        decide(followUp, READER, POSSIBLE, "decision", "reject");
        decide(followUp, READER, POSSIBLE, "decision", "accept");

        assertThat(item(followUp, POSSIBLE).get("title").asText())
                .isEqualTo(title)
                .isEqualTo("Lesion 5");
        assertThat(counts().get("added").asInt()).isOne();
    }

    @Test
    void aRestoredLesionOfAFirstScanHasItsNumberBackAndNoOtherIsRenumbered() throws IOException {
        TinyStudy alone = PhantomStudy.write(
                folder, "B", 2020, PERIVENTRICULAR_LEFT.bright().large(), INFRATENTORIAL.bright());
        process(alone);
        decide(alone, READER, "Periventricular", "decision", "reject");
        assertThat(item(alone, "Infratentorial").get("title").asText()).isEqualTo("Lesion 2");

        decide(alone, READER, "Periventricular", "decision", "accept");

        assertThat(node.result(alone).get("lesions"))
                .isEqualTo(node.result(alone, 1).get("lesions"));
    }

    @Test
    void aPreviewGivesTheTotalsThatAreThenSignedAndChangesNothing() throws IOException {
        String[] fields = {
            "edition",
            node.editionOf(followUp),
            "reader",
            READER,
            "part-of-" + item(followUp, NEW_BY_COMPARISON).get("number"),
            item(followUp, STABLE).get("number").asText()
        };

        JsonNode totals = new ObjectMapper()
                .readTree(node.act(followUp, "review/preview", fields).body())
                .get("totals");

        assertThat(totals.get("text").asText())
                .isEqualTo("2 lesions, 0.38 ml: 0 new, 1 enlarged, 0 stable, 1 shrunk, 1 resolved.");
        assertThat(row(followUp).get("version").asInt()).isOne();
        node.act(followUp, "sign-off", fields);
        node.awaitDetail(followUp, "2 lesions, 0.38 ml. Since 2020-01-01: 0 new, 1 enlarged, 1 resolved.");
        assertThat(node.act(followUp, "review/preview", fields).statusCode()).isEqualTo(409);
        assertThat(node.act(
                                followUp,
                                "sign-off",
                                "edition",
                                node.editionOf(followUp),
                                "reader",
                                READER,
                                "part-of-1",
                                "2",
                                "part-of-2",
                                "1")
                        .body())
                .contains("cannot be part of itself");
    }

    @Test
    void aStudyThatIsReissuedIsNeverSaidToBeReceiving() throws IOException {
        node.pipeline.beforeAnalysing = visit -> hold.pass();
        node.act(followUp, "sign-off", "edition", node.editionOf(followUp), "reader", READER);

        assertThat(row(followUp).get("stage").asText()).isEqualTo("analysing");
        hold.awaitTaken();
        assertThat(node.get("/studies/" + followUp.id()).body()).doesNotContain("no measurements");
    }
}
