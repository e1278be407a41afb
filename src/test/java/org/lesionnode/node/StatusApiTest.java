package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.node.TestPacs.SEG;
import static org.lesionnode.node.TestPacs.SR;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.lesionnode.Loopback;
import org.lesionnode.dicom.net.AllowedCaller;
import org.lesionnode.node.StudyStatus.Stage;

class StatusApiTest extends WithNodeAndPacs {
    @Test
    void itTellsWhatWasChosenFoundAndSentAndServesThePictures() throws IOException {
        startBoth();
        TinyStudy named = TinyStudy.visit(folder, "A", "20200101", 2, Map.of("AccessionNumber", "ACC-17"));
        node.process(named);
        node.process(study.t1(), study);
        JsonNode view = node.view(named);
        String files = "/api/studies/" + named.id() + "/files/";

        assertThat(view.at("/study/figures/volumeMl").asDouble()).isEqualTo(16);
        assertThat(view.get("series").findValuesAsText("weighting")).containsExactly("T1", "FLAIR");
        assertThat(view.at("/series/1/reason").asText()).contains("TI 1800");
        assertThat(view.get("deliveries").findValuesAsText("state")).containsExactly("sent", "sent");
        assertThat(node.get(files + view.at("/pictures/reportPdf").asText()).body())
                .startsWith("%PDF");
        assertThat(node.get(files + view.at("/pictures/slices/0").asText()).body())
                .contains("PNG");
        assertThat(idsAt("?q=acc-1")).containsExactly(named.id().text());
        assertThat(idsAt("?q=" + study.uid())).containsExactly(study.id().text());
        assertThat(idsAt("?show=trouble")).containsExactly(study.id().text());
        assertThat(idsAt("?limit=1&offset=1")).containsExactly(named.id().text());
        assertThat(node.json("/api/studies?limit=1").get("next").asInt()).isEqualTo(1);
        assertThat(node.get("/api/studies?limit=-1").statusCode()).isEqualTo(400);
        for (String path : List.of(
                files + "..%2F..%2F..%2Fformat", files + "x.png", "/api/studies/0", "/assets/home.html", "/retry")) {
            assertThat(node.get(path).statusCode()).as(path).isEqualTo(404);
        }
    }

    @Test
    void oneStudyCanBeRetriedOrSentAgainAndTheOthersStayAsTheyAre() throws IOException {
        pacs.start(AllowedCaller.parse("SOMEONE_ELSE@127.0.0.1"));
        node.start();
        TinyStudy other = TinyStudy.write(folder, 1);
        TinyStudy refused = TinyStudy.write(folder, 2);
        node.process(study);
        node.process(other);
        assertThat(node.act("/api/destinations/pacs/test").body()).contains("does not accept the calling AE title");
        pacs.close();
        pacs.start();
        node.process(refused.t1(), refused);

        node.act("/api/studies/" + study.id() + "/retry");
        node.awaitStage(study, Stage.DONE);
        assertThat(node.act("/api/studies/" + study.id() + "/retry").statusCode())
                .isEqualTo(409);
        assertThat(node.act("/api/studies/" + study.id() + "/resend?destination=nowhere")
                        .statusCode())
                .isEqualTo(404);
        node.act("/api/studies/" + study.id() + "/resend?destination=pacs");
        node.awaitRest(study.uid());

        assertThat(pacs.classesOf(study)).containsExactly(SEG, SR, SEG, SR);
        assertThat(node.status(other.uid()).stage()).isEqualTo(Stage.FAILED);
        assertThat(node.retry()).contains("retried: 1");
        node.awaitStage(other, Stage.DONE);

        node.seriesRules = List.of("flair if SeriesDescription contains t1");
        node.restart();
        node.act("/api/studies/" + refused.id() + "/retry");
        node.awaitStage(refused, Stage.DONE);
    }

    @Test
    void theTableHoldsEveryStudyAndNoFormulaAndFreeTextGoesWithTheImages() throws IOException {
        node.following(Duration.ZERO, null);
        startBoth();
        node.process(TinyStudy.visit(folder, "A", "20200101", 1));
        TinyStudy odd = TinyStudy.visit(
                folder,
                "A",
                "20210101",
                3,
                Map.of("AccessionNumber", "=1+1", "StudyDescription", "Kopf, \"nativ\";@SUM(1)"));
        node.process(odd);
        node.process(study.t1(), study);

        Map<String, CSVRecord> rows = table();
        assertThat(rows).hasSize(3);
        assertThat(rows.get(odd.uid()).toMap())
                .containsEntry("accession_number", "'=1+1")
                .containsEntry("description", "Kopf, \"nativ\";'@SUM(1)")
                .containsEntry("subcortical_ml", "24.0")
                .containsEntry("prior_date", "2020-01-01")
                .containsEntry("new", "2");
        assertThat(rows.get(study.uid()).toMap())
                .containsEntry("stage", "refused")
                .containsEntry("lesions", "");

        node.retention = Duration.ZERO;
        node.restart();
        Loopback.await("the text's deletion")
                .until(() -> table().get(odd.uid()).get("description").isEmpty());
        assertThat(table().get(odd.uid()).get("new")).isEqualTo("2");
        assertThat(node.get("/studies/" + odd.id()).body())
                .contains("have been deleted")
                .doesNotContain("Simulated^", "simulated flair");
        assertThat(node.act("/api/studies/" + odd.id() + "/resend").statusCode())
                .isEqualTo(409);
    }

    @Test
    void theAlertRulesUseOnlyMetricsThatAFreshNodeHasAndOnlyHealthIsOpen() throws IOException {
        node.password = "a long password";
        node.start();
        String credentials =
                Base64.getEncoder().encodeToString("admin:a long password".getBytes(StandardCharsets.UTF_8));
        String metrics = Loopback.send(
                        node.post("/metrics").GET().header("Authorization", "Basic " + credentials),
                        HttpResponse.BodyHandlers.ofString())
                .body();

        assertThat(Pattern.compile("lesionnode_\\w+(\\{.*?})?")
                        .matcher(Files.readString(Path.of("config/alerts.yaml")))
                        .results()
                        .map(MatchResult::group))
                .hasSizeGreaterThan(10)
                .allSatisfy(metric -> assertThat(metrics).containsPattern("(?m)^" + Pattern.quote(metric) + "[ {]"));
        assertThat(node.get("/health").body()).isEqualTo("{\"status\":\"UP\"}\n");
        for (String path : List.of("/", "/metrics", "/api/findings.csv", "/health/../api/status")) {
            assertThat(node.get(path).statusCode()).as(path).isEqualTo(401);
        }
    }

    private Map<String, CSVRecord> table() throws IOException {
        CSVFormat format = CSVFormat.RFC4180.builder().setHeader().get();
        try (CSVParser parser = CSVParser.parse(node.get("/api/findings.csv").body(), format)) {
            return parser.stream().collect(Collectors.toMap(row -> row.get("study_uid"), row -> row));
        }
    }

    private List<String> idsAt(String query) throws IOException {
        return node.json("/api/studies" + query).findValuesAsText("id");
    }
}
