package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.lesionnode.dicom.result.SeriesNumbers;

/** What holds for every study once the node is at rest, whatever came before. */
final class ResultInvariants {
    private final RandomPatient.Case visit;
    private final JsonNode row;
    private final List<JsonNode> versions = new ArrayList<>();
    private final List<PacsObject> inPacs;
    private final List<PacsObject> inWard;

    /** Both destinations get rejection notes, and the ward waits for the sign-off. */
    ResultInvariants(RandomPatient.Case visit, TestNode node, TestPacs pacs, TestPacs ward) throws IOException {
        this.visit = visit;
        row = node.view(visit.study).get("study");
        for (int number = 1; number <= row.get("version").asInt(); number++) {
            versions.add(node.result(visit.study, number));
        }
        inPacs = pacs.objectsOf(visit.study);
        inWard = ward.objectsOf(visit.study);
    }

    void check() {
        if (versions.isEmpty()) {
            assertThat(row.get("stage").asText())
                    .as(about("the stage without a result"))
                    .isEqualTo("failed");
            assertThat(inPacs).as(about("results of no version")).noneMatch(PacsObject::isResult);
        } else {
            theRowShowsTheCurrentVersion();
            theNewestSetIs(versions.size(), inPacs);
            noVersionRepeatsTheOneBefore();
        }
        noReaderIsNamedOnWhatTheyDidNotSee();
        theWardGetsTheSignedVersionsOnly();
        for (List<PacsObject> objects : List.of(inPacs, inWard)) {
            notesRejectWhatWasReplacedAndNothingRejectedComesAgain(objects);
        }
    }

    private void theRowShowsTheCurrentVersion() {
        assertThat(row.at("/figures/lesions").asInt(-1))
                .as(about("the count in the list"))
                .isEqualTo(version(versions.size()).at("/total/lesionCount").asInt());
    }

    private void theNewestSetIs(int number, List<PacsObject> arrived) {
        List<PacsObject> objects = arrived.stream()
                .filter(object -> !object.isRejectionNote())
                .dropWhile(object -> !object.isResult())
                .toList();
        assertThat(objects)
                .as(about("what followed the first result"))
                .isNotEmpty()
                .allMatch(PacsObject::isResult);
        assertThat(objects)
                .extracting(PacsObject::version)
                .as(about("the order of arrival"))
                .isSorted()
                .endsWith(number);
        List<PacsObject> newest =
                objects.stream().filter(object -> object.version() == number).toList();
        assertThat(objects)
                .filteredOn(
                        object -> object.seriesTime().compareTo(newest.get(0).seriesTime()) >= 0)
                .as(about("the newest by Series Date and Time"))
                .isEqualTo(newest);

        JsonNode result = version(number);
        double volumeMm3 = result.at("/total/volumeMm3").asDouble();
        assertThat(newest)
                .extracting(PacsObject::seriesNumber)
                .as(about("the newest set"))
                .contains(SeriesNumbers.SR);
        if (number > 1 || volumeMm3 > 0) {
            assertThat(newest)
                    .filteredOn(object -> object.seriesNumber() == SeriesNumbers.SEG)
                    .as(about("the newest SEG, for " + volumeMm3 + " mm³"))
                    .isNotEmpty()
                    .allSatisfy(seg -> assertThat(seg.markedMm3()).isCloseTo(volumeMm3, within(1.0)));
        }
    }

    private void noVersionRepeatsTheOneBefore() {
        for (int number = 2; number <= versions.size(); number++) {
            if (!isSigned(number)) {
                assertThat(contentOf(version(number)))
                        .as(about("what version " + number + " says"))
                        .isNotEqualTo(contentOf(version(number - 1)));
            }
        }
    }

    /** Without what only tells one version from another. */
    private static JsonNode contentOf(JsonNode result) {
        ObjectNode content = result.deepCopy();
        content.remove(List.of("id", "version", "signature", "impression"));
        if (content.at("/inputs/prior") instanceof ObjectNode prior) {
            prior.retain("studyUid");
        }
        return content;
    }

    private void noReaderIsNamedOnWhatTheyDidNotSee() {
        for (int number = 1; number <= versions.size(); number++) {
            if (isSigned(number)) {
                theSignerSawTheVersionBefore(number);
            }
        }
        for (String reader : visit.signOffsByReader.keySet()) {
            for (int number = 1; number <= versions.size(); number++) {
                assertThat(version(number).toString().contains(reader))
                        .as(about("whether version " + number + " names " + reader))
                        .isEqualTo(signerOf(number).equals(reader));
            }
            assertThat(inPacs)
                    .filteredOn(object -> object.says(reader))
                    .as(about("what names " + reader))
                    .allMatch(object ->
                            object.isResult() && signerOf(object.version()).equals(reader));
        }
    }

    private void theSignerSawTheVersionBefore(int number) {
        String what = about("signed version " + number);
        assertThat(visit.signOffsByReader).as(what).containsKey(signerOf(number));
        RandomPatient.SignOff signOff = visit.signOffsByReader.get(signerOf(number));
        JsonNode signed = version(number);
        assertThat(signed.at("/signature/seenVersion").asInt())
                .as(what)
                .isEqualTo(number - 1)
                .isBetween(signOff.seen().earliestVersion(), signOff.seen().latestVersion());
        List<String> asSeen = new ArrayList<>(List.of("/inputs/images", "/inputs/model", "/inputs/prior/studyUid"));
        if (!signOff.withDecisions()) {
            asSeen.addAll(List.of("/total", "/lesions", "/comparison"));
        }
        for (String part : asSeen) {
            assertThat(signed.at(part))
                    .as(what + ", " + part)
                    .isEqualTo(version(number - 1).at(part));
        }
    }

    private void theWardGetsTheSignedVersionsOnly() {
        assertThat(inWard)
                .filteredOn(object -> !object.isRejectionNote())
                .as(about("what the ward got"))
                .allMatch(object -> object.isResult() && isSigned(object.version()));
        if (!versions.isEmpty() && isSigned(versions.size())) {
            theNewestSetIs(versions.size(), inWard);
        }
    }

    private void notesRejectWhatWasReplacedAndNothingRejectedComesAgain(List<PacsObject> objects) {
        Map<String, Integer> stored = new HashMap<>();
        Set<String> rejected = new HashSet<>();
        for (PacsObject object : objects) {
            assertThat(rejected)
                    .as(about("what was rejected before " + object + " came"))
                    .doesNotContain(object.uid());
            if (object.isResult()) {
                stored.put(object.uid(), object.version());
            } else if (object.isRejectionNote()) {
                rejected.addAll(object.rejected());
                assertThat(rejected)
                        .as(about("what " + object + " rejects"))
                        .doesNotContainAnyElementsOf(newestOf(stored));
            }
        }
        Set<String> shown = new HashSet<>(stored.keySet());
        shown.removeAll(rejected);
        if (newestOf(stored).stream().allMatch(uid -> stored.get(uid) == versions.size())) {
            assertThat(shown).as(about("what no note rejects, of " + objects)).isEqualTo(newestOf(stored));
        }
    }

    private static Set<String> newestOf(Map<String, Integer> versionsByUid) {
        int newest = versionsByUid.values().stream().reduce(0, Math::max);
        return versionsByUid.keySet().stream()
                .filter(uid -> versionsByUid.get(uid) == newest)
                .collect(Collectors.toSet());
    }

    private JsonNode version(int number) {
        return versions.get(number - 1);
    }

    private String signerOf(int number) {
        return version(number).at("/signature/reader").asText("");
    }

    private boolean isSigned(int number) {
        return !signerOf(number).isEmpty();
    }

    private String about(String what) {
        return visit.year + ": " + what;
    }
}
