package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.result.SeriesNumbers;

/** A later study follows when its prior changes, or is marked if it cannot. */
class LaterVisitsTest extends WithPhantoms {
    @Test
    void aFollowUpIsReissuedWhenItsBaselineIsAnalysedAgainWithAnotherOutcome() throws IOException {
        startBoth();
        TinyStudy baseline = visit(2020, PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.seenWithT1());
        TinyStudy followUp = visit(2021, PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.faint());
        process(baseline, followUp);
        assertThat(lesionsThen(followUp)).isEqualTo(2);

        analyseAgain(baseline, "t1", "none");

        assertThat(row(baseline).at("/figures/lesions").asInt()).isOne();
        assertThat(lesionsThen(followUp)).as("the lesions at the prior").isOne();
        assertThat(pacs.objectsOf(followUp, SeriesNumbers.SR)).hasSize(2);
        assertThat(node.result(followUp).at("/comparison/then/lesionCount").asInt())
                .isOne();
        assertThat(node.result(followUp).at("/inputs/prior/version").asInt()).isEqualTo(2);
    }

    @Test
    void theTrendOfTheThirdVisitFollowsACorrectionOfTheFirst() throws IOException {
        startBoth();
        process(first, second, third);

        sign(first, READER, "juxtacortical");
        settle();

        assertThat(lesionsThen(second)).isOne();
        assertThat(pacs.objectsOf(third, SeriesNumbers.SR))
                .as("the third visit's reports")
                .hasSize(2);
        assertThat(trendOf(node.result(third, 1))).containsExactly(2, 3, 4);
        assertThat(trendOf(node.result(third))).containsExactly(1, 2, 3);
        assertThat(row(third).get("outdated").asText()).isEmpty();
    }

    @Test
    void aWithdrawnPriorAndItsExpiredFollowUpAreBothMarked() throws IOException {
        node.retention = Duration.ZERO;
        startBoth();
        process(first, second);
        awaitExpiry(second);
        String unmarked = row(second).toString();
        Map<String, String> ordinary = csvRow(first);

        assertThat(node.act(first, "withdraw").statusCode()).isEqualTo(200);
        settle();

        assertThat(row(second).toString()).as("the follow-up's row").isNotEqualTo(unmarked);
        assertThat(csvRow(first)).as("the withdrawn visit's line").isNotEqualTo(ordinary);
        String outdated = row(second).get("outdated").asText();
        assertThat(outdated).containsIgnoringCase("withdrawn");
        assertThat(csvRow(second))
                .containsEntry("outdated", outdated)
                .containsEntry("withdrawn", "false")
                .containsEntry("version", "1");
        assertThat(csvRow(first)).containsEntry("withdrawn", "true").containsEntry("outdated", "");
        assertThat(row(first).get("withdrawn").asBoolean()).isTrue();
        assertThat(node.get("/").body()).containsIgnoringCase("withdrawn").containsIgnoringCase("outdated");
    }

    @Test
    void anExpiredFollowUpIsMarkedWhenItsPriorComesLate() throws IOException {
        node.retention = Duration.ZERO;
        startBoth();
        process(second);
        awaitExpiry(second);
        String unmarked = row(second).toString();

        process(first);
        settle();

        assertThat(row(second).toString()).as("the follow-up's row").isNotEqualTo(unmarked);
        assertThat(row(second).get("outdated").asText()).isNotEmpty();
        assertThat(row(second).get("version").asInt()).isOne();
    }

    @Test
    void aComparisonWarnsOfASignedPriorFromAnotherVersionOfThePack() throws IOException {
        startBoth();
        process(first);
        sign(first, READER);
        settle();
        node.pipeline.packVersion = "2";

        process(second);

        assertThat(row(second).get("detail").asText()).contains("Since 2020-01-01");
        assertThat(row(second).at("/figures/warnings").toString()).containsPattern("model|pack");
        assertThat(node.result(second).get("warnings").toString()).containsPattern("model|pack");
    }

    private int lesionsThen(TinyStudy study) throws IOException {
        return row(study).at("/figures/change/totals/lesionsThen").asInt();
    }

    private static List<Integer> trendOf(JsonNode result) {
        return result.at("/comparison/trend")
                .valueStream()
                .map(visit -> visit.get("lesionCount").asInt())
                .toList();
    }
}
