package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.SeriesNumbers;
import org.lesionnode.node.StudyStatus.Stage;

/** A signature belongs to the one version that the reader saw. */
class SignatureTest extends WithPhantoms {
    private TestPacs ward;

    @BeforeEach
    void startWithAWardThatWaitsForTheSignOff() throws IOException {
        ward = new TestPacs(folder.resolve("ward")).start();
        node.outputs = Set.of(ResultKind.SEG, ResultKind.CHANGE_SEG, ResultKind.SR, ResultKind.PDF);
        node.sendingAfterSignOffTo("ward", ward.address);
        startBoth();
    }

    @AfterEach
    void stopTheWard() throws IOException {
        ward.close();
    }

    @Test
    void aSignOffIssuesTheNextVersionWithTheSignature() throws IOException {
        process(first);
        int before = pacs.copiesOf(first).size();

        sign(first, READER);
        settle();

        assertThat(pacs.objectsAfter(before, first)).hasSize(3).allMatch(object -> object.says(READER));
        assertThat(ward.objectsOf(first)).hasSize(3).allMatch(object -> object.version() == 2);
        assertThat(node.result(first).at("/signature/reader").asText()).isEqualTo(READER);
        assertThat(node.result(first).at("/signature/seenVersion").asInt()).isOne();
        assertThat(node.result(first, 1).get("signature").isNull()).isTrue();
        assertThat(node.view(first).at("/versions/0/signedBy").asText()).isEqualTo(READER);
    }

    @Test
    void aPriorThatComesAfterTheSignOffGivesAComparisonThatNamesNoReader() throws IOException {
        process(second);
        sign(second, READER, "juxtacortical");
        settle();
        int before = pacs.copiesOf(second).size();
        int released = ward.copiesOf(second).size();

        process(visit(2019, PERIVENTRICULAR_LEFT.bright()));
        settle();

        assertThat(row(second).get("detail").asText()).contains("Since 2019-01-01: 1 new");
        assertNamesNobodyButKeepsTheRejection(before);
        assertThat(ward.copiesOf(second)).hasSize(released);
        assertThat(node.result(second, 2).at("/signature/reader").asText()).isEqualTo(READER);
    }

    @Test
    void aSignOffThatAPriorOvertakesReleasesNoComparison() throws IOException {
        process(second);
        node.pipeline.beforeAnalysing = visit -> hold.pass();
        node.send(visit(2019, PERIVENTRICULAR_LEFT.bright()).files());
        hold.awaitTaken();
        int before = pacs.copiesOf(second).size();

        sign(second, READER, "juxtacortical");
        node.awaitStage(second, Stage.AWAITING_PRIOR);
        hold.release();
        settle();

        assertThat(row(second).get("detail").asText()).contains("Since 2019-01-01");
        assertThat(ward.objectsOf(second)).as("what the ward got").isEmpty();
        assertNamesNobodyButKeepsTheRejection(before);
    }

    @Test
    void aSignOffThatAT1OvertakesReleasesNothing() throws IOException {
        node.process(second.flair(), second);
        node.pipeline.beforeAnalysing = visit -> hold.pass();
        int before = pacs.copiesOf(second).size();

        sign(second, READER, "juxtacortical");
        hold.awaitTaken();
        node.send(second.t1());
        node.awaitStage(second, Stage.ANALYSING);
        hold.release();
        settle();

        assertThat(row(second).at("/figures/sequences").toString()).contains("T1");
        assertThat(ward.objectsOf(second)).as("what the ward got").isEmpty();
        assertNamesNobodyButKeepsTheRejection(before);
    }

    @Test
    void aSignOffThatANewPackOvertakesReleasesNothing() throws IOException {
        process(second);
        node.pipeline.packVersion = "2";
        int before = pacs.copiesOf(second).size();

        sign(second, READER, "juxtacortical");
        settle();

        assertThat(row(second).at("/figures/model").asText()).isEqualTo("threshold 2");
        assertThat(ward.objectsOf(second)).as("what the ward got").isEmpty();
        assertNamesNobodyButKeepsTheRejection(before);
    }

    @Test
    void signingABaselineWithNoDecisionLeavesItsSignedFollowUpAlone() throws IOException {
        process(first, second);
        sign(second, READER);
        settle();
        int before = pacs.copiesOf(second).size();

        sign(first, "Reader Two");
        settle();

        assertThat(isSignedOff(first)).isTrue();
        assertThat(pacs.objectsAfter(before, second)).as("what was sent again").isEmpty();
        assertThat(isSignedOff(second)).isTrue();
        assertThat(row(second).get("version").asInt()).isEqualTo(2);
        assertThat(row(second).get("outdated").asText()).isEmpty();
    }

    @Test
    void analysingAgainWithNothingChangedIssuesNothingAndKeepsTheSignature() throws IOException {
        process(first, second);
        sign(second, READER, "subcortical");
        settle();
        int before = pacs.copiesOf(second).size();
        int analyses = node.pipeline.analyses();
        JsonNode signed = node.result(second);

        node.act(second, "analyse");
        node.awaitRest(second.uid());

        assertThat(node.pipeline.analyses()).isGreaterThan(analyses);
        assertThat(pacs.objectsAfter(before, second)).isEmpty();
        assertThat(isSignedOff(second)).isTrue();
        assertThat(signed.at("/signature/reader").asText()).isEqualTo(READER);
        assertThat(node.result(second)).isEqualTo(signed);
    }

    private void assertNamesNobodyButKeepsTheRejection(int objectsBefore) throws IOException {
        List<PacsObject> reissued = pacs.objectsAfter(objectsBefore, second);
        assertThat(reissued).isNotEmpty();
        assertThat(reissued)
                .filteredOn(object -> object.says(READER))
                .as("what names the reader")
                .isEmpty();
        assertThat(pacs.lastOf(second, SeriesNumbers.SEG).markedMm3()).isEqualTo(250);
        assertThat(isSignedOff(second)).isFalse();
        assertThat(row(second).toString()).doesNotContain(READER);
        assertThat(node.result(second).get("signature").isNull()).isTrue();
        assertThat(node.result(second).toString()).doesNotContain(READER);
    }
}
