package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.analysis.Phantom.Spot;
import org.lesionnode.dicom.ReaderSeg;
import org.lesionnode.dicom.result.SeriesNumbers;

/** Signs by the lesions' locations, as a reader goes by the pictures and not by row numbers. */
abstract class WithReviews extends WithPhantoms {
    JsonNode review(TinyStudy study) throws IOException {
        return node.json("/api/studies/" + study.id() + "/review");
    }

    /** The one item whose location and side the analysis gave as these words, such as "Subcortical, left". */
    JsonNode item(TinyStudy study, String place) throws IOException {
        List<JsonNode> items = review(study)
                .get("items")
                .valueStream()
                .filter(item -> item.get("facts").asText().startsWith(place))
                .toList();
        assertThat(items).as(place).hasSize(1);
        return items.get(0);
    }

    /** Each choice is a place, a field and a value. */
    void decide(TinyStudy study, String reader, String... choices) throws IOException {
        List<String> fields = new ArrayList<>(List.of("edition", node.editionOf(study), "reader", reader));
        for (int at = 0; at < choices.length; at += 3) {
            String value = choices[at + 1].equals("part-of") && !choices[at + 2].equals("clear")
                    ? item(study, choices[at + 2]).get("number").asText()
                    : choices[at + 2];
            fields.addAll(
                    List.of(choices[at + 1] + "-" + item(study, choices[at]).get("number"), value));
        }
        HttpResponse<String> answer = node.act(study, "sign-off", fields.toArray(String[]::new));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        node.awaitRest(study.uid());
    }

    /** The counts of new, enlarged, stable, shrunk and resolved lesions. */
    List<Integer> statuses(TinyStudy study) throws IOException {
        JsonNode change = row(study).at("/figures/change");
        return Stream.of("newLesions", "enlarged", "stable", "shrunk", "resolved")
                .map(key -> change.get(key).asInt())
                .toList();
    }

    /** The counts of periventricular, juxtacortical, subcortical and infratentorial lesions. */
    List<Integer> locations(TinyStudy study) throws IOException {
        return row(study)
                .at("/figures/locations")
                .valueStream()
                .map(place -> place.get("lesions").asInt())
                .toList();
    }

    int[] segOf(TinyStudy study) {
        return ReaderSeg.voxelsOf(pacs.lastOf(study, SeriesNumbers.SEG).file(), study.folder());
    }

    static int[] voxelsOf(Spot... spots) {
        return Stream.of(spots).flatMapToInt(Spot::voxels).sorted().distinct().toArray();
    }

    Path seg(TinyStudy study, String reader, Spot... spots) throws IOException {
        return ReaderSeg.write(
                study.folder(), reader, (grid, at) -> Stream.of(spots).anyMatch(spot -> spot.covers(at)));
    }
}
