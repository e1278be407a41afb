package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.aoju.bus.image.Tag;
import org.junit.jupiter.api.Test;
import org.lesionnode.dicom.Pages;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.result.SeriesNumbers;
import org.lesionnode.node.StudyStatus.Stage;

/** A series list shows which of a study's sets is current. */
class CurrentSetTest extends WithPhantoms {
    @Test
    void afterAnOutageThePacsGetsOnlyTheLastOfThreeVersions() throws IOException {
        node.start().send(second.files());
        node.awaitStage(second, Stage.DELIVERING);
        sign(second, READER, "subcortical");
        node.awaitCorrection(second, 1, "applied");
        node.awaitStage(second, Stage.DELIVERING);
        sign(second, "Reader Two", "juxtacortical");
        node.awaitCorrection(second, 2, "applied");

        pacs.start();
        settle();

        assertThat(pacs.objectsOf(second, SeriesNumbers.SEG))
                .extracting(PacsObject::markedMm3)
                .as("the SEGs' volumes, in the order of arrival")
                .containsExactly(125.0);
        assertThat(pacs.objectsOf(second)).extracting(PacsObject::version).containsExactly(3, 3);
        assertThat(node.view(second).get("deliveries"))
                .extracting(each ->
                        each.get("version").asInt() + " " + each.get("state").asText())
                .containsOnly("1 superseded", "2 superseded", "3 sent");
    }

    @Test
    void aCorrectedSetIsANewAndLaterOneInEverySeries() throws IOException {
        node.outputs = EnumSet.allOf(ResultKind.class);
        startBoth();
        process(first, second);
        List<PacsObject> replaced = pacs.objectsOf(second);

        sign(second, READER, "subcortical");
        settle();

        List<PacsObject> current = pacs.objectsAfter(replaced.size(), second);
        String before = replaced.get(0).seriesTime();
        assertThat(current.stream().map(PacsObject::seriesTime).distinct())
                .as("Series Date and Time")
                .hasSize(1)
                .allMatch(time -> time.compareTo(before) > 0);
        assertThat(current.stream().map(PacsObject::seriesNumber).distinct())
                .containsExactlyInAnyOrder(9001, 9002, 9003, 9004, 9005, 9006, 9007, 9008);
        assertThat(replaced).extracting(PacsObject::description).allMatch(text -> text.startsWith("v1 "));
        assertThat(current).extracting(PacsObject::description).allMatch(text -> text.startsWith("v2 "));
        assertThat(pacs.objectsOf(second)).extracting(PacsObject::uid).doesNotHaveDuplicates();
        assertThat(seriesUidsOf(current)).doesNotContainAnyElementsOf(seriesUidsOf(replaced));
        Instant issued = Instant.parse(node.result(second).at("/version/issued").asText());
        assertThat(current.get(0).seriesTime())
                .startsWith(DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT)
                        .format(issued.atZone(ZoneId.systemDefault())));
    }

    @Test
    void thePdfOfACorrectionSaysWhenItWasIssuedWhatItReplacesAndWhy() throws IOException {
        node.outputs = Set.of(ResultKind.PDF);
        startBoth();
        process(second);
        assertThat(pacs.lastOf(second, SeriesNumbers.PDF).pdfText()).doesNotContainIgnoringCase("replaces");

        sign(second, READER, "subcortical");
        settle();

        String text = pacs.lastOf(second, SeriesNumbers.PDF).pdfText();
        assertThat(text).containsIgnoringCase("replacesversion1").contains("Version2");
        JsonNode version = node.result(second).get("version");
        LocalDate issued =
                LocalDate.ofInstant(Instant.parse(version.get("issued").asText()), ZoneId.systemDefault());
        assertThat(version.get("reason").asText()).isNotBlank();
        assertThat(text).contains(Pages.squeezed(version.get("reason").asText(), issued.toString()));
        assertThat(version.at("/replaces/number").asInt()).isOne();
    }

    @Test
    void thePageOfACorrectedStudyListsTheVersionsAndOnlyTheCurrentDeliveries() throws IOException {
        startBoth();
        process(second);

        sign(second, READER, "subcortical");
        settle();

        assertThat(Pattern.compile("badge sent")
                        .matcher(node.get("/studies/" + second.id()).body())
                        .results()
                        .count())
                .as("the rows of sent series")
                .isEqualTo(2);
        assertThat(node.view(second).get("versions"))
                .extracting(version -> version.get("number").asInt())
                .containsExactly(2, 1);
    }

    @Test
    void goingBackToAnEarlierChoiceSendsItsSegAgainUnderANewUid() throws IOException {
        startBoth();
        TinyStudy visit = visit(2020, PERIVENTRICULAR_LEFT.bright(), JUXTACORTICAL_LEFT.seenWithT1());
        process(visit);

        analyseAgain(visit, "t1", "none");
        analyseAgain(visit);

        assertThat(pacs.objectsOf(visit, SeriesNumbers.SEG))
                .extracting(PacsObject::markedMm3)
                .as("the SEGs' volumes, in the order of arrival")
                .containsExactly(250.0, 125.0, 250.0);
        assertThat(pacs.objectsOf(visit)).extracting(PacsObject::uid).doesNotHaveDuplicates();
        assertThat(seriesUidsOf(pacs.objectsOf(visit, SeriesNumbers.SEG)))
                .as("OHIF lists them in this order, reversed")
                .isSorted();
    }

    @Test
    void anEmptySegReplacesTheModelsWhenEveryLesionIsRejected() throws IOException {
        startBoth();
        process(first);

        sign(first, READER, "periventricular", "juxtacortical");
        settle();

        assertThat(pacs.objectsOf(first, SeriesNumbers.SEG))
                .extracting(PacsObject::markedMm3)
                .as("the SEGs' volumes, in the order of arrival")
                .containsExactly(250.0, 0.0);
        Peers.assertValid(pacs.lastOf(first, SeriesNumbers.SEG).file(), "Segmentation");
        assertThat(node.result(first).at("/total/lesionCount").asInt(-1)).isZero();
    }

    private static List<String> seriesUidsOf(List<PacsObject> objects) {
        return objects.stream()
                .map(object -> object.dataSet().getString(Tag.SeriesInstanceUID))
                .toList();
    }
}
