package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.lesionnode.Loopback;
import org.lesionnode.analysis.Phantom.Spot;

/** A node with the real comparison, and a patient who gains a lesion of 125 mm³ every year, each in another location. */
abstract class WithPhantoms extends WithNodeAndPacs {
    static final String READER = "Reader One";

    final Hold hold = new Hold();
    TinyStudy first;
    TinyStudy second;
    TinyStudy third;

    private int barriers;

    @BeforeEach
    void scan() throws IOException {
        node.comparingPhantoms();
        Spot[] lesions = {
            PERIVENTRICULAR_LEFT.bright(),
            JUXTACORTICAL_LEFT.bright(),
            SUBCORTICAL_RIGHT.bright(),
            INFRATENTORIAL.bright()
        };
        first = visit(2020, Stream.of(lesions).limit(2).toArray(Spot[]::new));
        second = visit(2021, Stream.of(lesions).limit(3).toArray(Spot[]::new));
        third = visit(2022, lesions);
    }

    @AfterEach
    void release() {
        hold.release();
    }

    TinyStudy visit(int year, Spot... lesions) throws IOException {
        return PhantomStudy.write(folder, "A", year, lesions);
    }

    void process(TinyStudy... studies) throws IOException {
        for (TinyStudy each : studies) {
            node.process(each);
        }
    }

    /** Another patient's study passes through every queue, so whatever was under way before it has ended. */
    void settle() throws IOException {
        awaitRestOfAll();
        node.process(PhantomStudy.write(folder, "OTHER-" + barriers++, 2000));
        awaitRestOfAll();
    }

    private void awaitRestOfAll() {
        Loopback.await("the end of all studies")
                .until(() -> node.studies().stream().allMatch(StudyStatus::isAtRest));
    }

    /** Signs what the review page shows now, and rejects its lesions in these locations. */
    void sign(TinyStudy study, String reader, String... rejectedLocations) throws IOException {
        JsonNode review = node.json("/api/studies/" + study.id() + "/review");
        List<String> fields =
                new ArrayList<>(List.of("edition", review.path("edition").asText(), "reader", reader));
        for (JsonNode item : review.path("items")) {
            if (List.of(rejectedLocations).contains(item.get("location").asText())) {
                fields.addAll(List.of("decision-" + item.get("number").asInt(), "reject"));
            }
        }
        HttpResponse<String> answer = node.act(study, "sign-off", fields.toArray(String[]::new));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    void analyseAgain(TinyStudy study, String... choices) throws IOException {
        HttpResponse<String> answer = node.act(study, "analyse", choices);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        settle();
    }

    JsonNode row(TinyStudy study) throws IOException {
        return node.view(study).get("study");
    }

    boolean isSignedOff(TinyStudy study) throws IOException {
        return node.view(study).at("/review/signedOff").asBoolean();
    }

    Map<String, String> csvRow(TinyStudy study) throws IOException {
        CSVFormat withHeader = CSVFormat.RFC4180.builder().setHeader().get();
        return withHeader.parse(new StringReader(node.get("/api/findings.csv").body())).stream()
                .filter(line -> line.get("study_uid").equals(study.uid()))
                .findFirst()
                .orElseThrow()
                .toMap();
    }

    void awaitExpiry(TinyStudy study) {
        Loopback.await("the expiry")
                .until(() -> !node.view(study).get("hasFiles").asBoolean());
    }
}
