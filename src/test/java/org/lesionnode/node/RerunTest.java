package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.result.SeriesNumbers;
import org.lesionnode.node.StudyStatus.Stage;

/** A rerun that fails, is refused or comes too late never displaces a good result. */
class RerunTest extends WithPhantoms {
    private JsonNode figures;
    private int sent;

    @Test
    void aRerunThatFailsAfterALateT1LeavesTheResultAndCanBeRetried() throws IOException {
        startBoth();
        node.process(second.flair(), second);
        noteTheGoodResult();
        node.pipeline.beforeAnalysing = visit -> fail();

        node.process(second.t1(), second);

        assertTheGoodResultStands(Stage.FAILED);
        node.pipeline.beforeAnalysing = visit -> {};
        retry();
        assertThat(row(second).at("/figures/sequences").toString()).contains("T1");
        assertThat(row(second).get("version").asInt()).isEqualTo(2);
    }

    @Test
    void aRerunThatFailsAfterALatePriorLeavesTheResultAndCanBeRetried() throws IOException {
        startBoth();
        process(second);
        noteTheGoodResult();
        node.pipeline.beforeAnalysing = visit -> {
            if (PhantomStudy.isOf(visit.flair().grid(), "A", 2021)) {
                fail();
            }
        };

        process(first);
        settle();

        assertTheGoodResultStands(Stage.FAILED);
        node.pipeline.beforeAnalysing = visit -> {};
        retry();
        assertThat(row(second).get("detail").asText()).contains("Since 2020-01-01: 1 new");
    }

    @Test
    void aT1GivenAsTheFlairIsRefusedAndLeavesTheResult() throws IOException {
        startBoth();
        process(second);
        noteTheGoodResult();

        analyseAgain(second, "flair", "2");

        assertTheGoodResultStands(Stage.REFUSED);
        assertThat(row(second).get("detail").asText()).contains("contrast of a T1");
    }

    @Test
    void aReaderCanSignTheResultThatARefusedRerunHasLeft() throws IOException {
        startBoth();
        process(second);
        analyseAgain(second, "flair", "2");

        sign(second, READER, "subcortical");
        settle();

        assertThat(pacs.lastOf(second, SeriesNumbers.SEG).markedMm3()).isEqualTo(250);
        assertThat(isSignedOff(second)).isTrue();
    }

    @Test
    void aComparisonThatFailsOnARerunLeavesTheComparedResult() throws IOException {
        startBoth();
        process(first, second);
        noteTheGoodResult();
        node.pipeline.beforeComparing = current -> fail();

        analyseAgain(second);

        assertTheGoodResultStands(Stage.FAILED);
        node.pipeline.beforeComparing = current -> {};
        retry();
        assertThat(pacs.objectsAfter(sent, second)).isEmpty();
    }

    @Test
    void aLastAttemptDoesNotReplaceAComparedResultByOneWithoutTheComparison() throws IOException {
        startBoth();
        process(first, second);
        noteTheGoodResult();
        AtomicBoolean failed = new AtomicBoolean();
        node.pipeline.beforeAnalysing = visit -> {
            if (!failed.getAndSet(true)) {
                fail();
            }
        };

        analyseAgain(second);

        assertThat(pacs.objectsAfter(sent, second)).as("what was sent since").isEmpty();
        assertThat(row(second).get("figures")).isEqualTo(figures);
    }

    @Test
    void theFiguresStayWhileARerunIsUnderWay() throws IOException {
        startBoth();
        process(second);
        noteTheGoodResult();
        node.pipeline.beforeAnalysing = visit -> hold.pass();

        node.act(second, "analyse", "t1", "none");
        hold.awaitTaken();

        assertThat(row(second).get("figures")).isEqualTo(figures);
        assertThat(node.result(second).at("/version/number").asInt()).isOne();
    }

    @Test
    void aSlowWorkersDuplicateWithoutThePriorIsDropped() throws IOException {
        String url = "tcp://" + Loopback.HOST + ":" + Loopback.freePort();
        node.broker = new BrokerSettings(null, url, "lesion-node", "secret");
        node.pipeline.beforeAnalysing = visit -> hold.pass();
        startBoth();
        node.send(second.files());
        hold.awaitTaken();
        Worker quick = Worker.start(new BrokerSettings(url, null, "lesion-node", "secret"), node.worker(), node.routes);
        try (quick) {
            node.act("/api/requeue");
            node.awaitRest(second.uid());
            process(first);
            node.awaitDetail(second, "Since 2020-01-01");
        }
        noteTheGoodResult();

        hold.release();
        settle();

        assertThat(row(second).get("detail").asText()).contains("Since 2020-01-01");
        assertThat(pacs.objectsAfter(sent, second)).as("what was sent since").isEmpty();
        assertThat(row(second).get("version").asInt()).isEqualTo(2);
    }

    private static void fail() {
        throw new UncheckedIOException(new IOException("No space left on device"));
    }

    private void noteTheGoodResult() throws IOException {
        figures = row(second).get("figures");
        sent = pacs.copiesOf(second).size();
    }

    private void assertTheGoodResultStands(Stage stage) throws IOException {
        assertThat(pacs.objectsAfter(sent, second)).as("what was sent since").isEmpty();
        assertThat(row(second).get("figures")).as("the figures").isEqualTo(figures);
        assertThat(node.view(second).at("/review/obstacle").asText()).isEmpty();
        assertThat(node.status(second.uid()).stage()).isEqualTo(stage);
        assertThat(row(second).get("version").asInt()).isOne();
    }

    private void retry() throws IOException {
        assertThat(node.act(second, "retry").statusCode()).isEqualTo(200);
        assertThat(node.awaitRest(second.uid()).stage()).isEqualTo(Stage.DONE);
    }
}
