package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.result.SeriesNumbers;

/** The result as the API serves it. */
class StoredResultTest extends WithPhantoms {
    @Test
    void theResultOfAFollowUpHoldsWhatOnlyTheComparisonFoundAndWhatHasResolved() throws IOException {
        startBoth();
        TinyStudy baseline =
                visit(2020, PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.bright(), SUBCORTICAL_LEFT.bright());
        TinyStudy followUp =
                visit(2021, PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.faint(), INFRATENTORIAL.faint());

        process(baseline, followUp);

        JsonNode result = node.result(followUp);
        assertThat(result.path("lesions"))
                .extracting(lesion -> "%s %s %d"
                        .formatted(
                                lesion.get("location").asText(),
                                lesion.get("status").asText(),
                                lesion.get("volumeMm3").asInt())
                        .toLowerCase(Locale.ROOT))
                .containsExactlyInAnyOrder(
                        "periventricular stable 125",
                        "juxtacortical stable 125",
                        "infratentorial new 125",
                        "subcortical resolved 0");
        assertThat(result.at("/total/lesionCount").asInt()).isEqualTo(3);
        assertThat(result.at("/total/volumeMm3").asDouble()).isEqualTo(375);
        assertThat(pacs.lastOf(followUp, SeriesNumbers.SEG).markedMm3()).isEqualTo(375);
        assertThat(result.at("/inputs/prior/studyUid").asText()).isEqualTo(baseline.uid());
        assertThat(result.at("/inputs/model/fingerprint").asText()).isEqualTo("threshold-1");
    }

    @Test
    void everyVersionOutlastsTheImagesAndARestartButNotAnErasure() throws IOException {
        startBoth();
        process(first);
        sign(first, READER, "juxtacortical");
        settle();
        JsonNode automatic = node.result(first, 1);
        JsonNode corrected = node.result(first);
        assertThat(automatic.at("/total/lesionCount").asInt()).isEqualTo(2);
        assertThat(corrected.at("/total/lesionCount").asInt()).isOne();
        String path = "/api/studies/" + first.id() + "/result";
        assertThat(node.get(path + "?version=3").statusCode()).isEqualTo(404);

        node.retention = Duration.ZERO;
        node.restart();
        awaitExpiry(first);

        assertThat(node.result(first, 1)).isEqualTo(automatic);
        assertThat(node.result(first)).isEqualTo(corrected);

        assertThat(node.act(first, "erase-patient").statusCode()).isEqualTo(200);

        assertThat(node.get(path).statusCode()).isEqualTo(404);
        assertThat(node.get(path + "?version=1").statusCode()).isEqualTo(404);
        assertThat(ErasureTest.filesWith(
                        node.data,
                        automatic.get("id").asText(),
                        corrected.get("id").asText()))
                .isEmpty();
    }

    @Test
    void aStudyThatWasRefusedHasNoResult() throws IOException {
        startBoth();

        node.process(first.t1(), first);

        assertThat(row(first).path("version").asInt(-1)).isZero();
        assertThat(node.get("/api/studies/" + first.id() + "/result").statusCode())
                .isEqualTo(404);
    }
}
