package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.JUXTACORTICAL_RIGHT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_LEFT;
import static org.lesionnode.analysis.Phantom.Place.PERIVENTRICULAR_RIGHT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_LEFT;
import static org.lesionnode.analysis.Phantom.Place.SUBCORTICAL_RIGHT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.OutputReading;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.CorrectablePipeline;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.ThresholdPipeline;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Measurement;
import org.lesionnode.lesion.MeasurementGroup;

/** Other people's programs read every output of a phantom's results, which the real comparison has made. */
class OutputsAgreeTest {
    private static final String FIRST = "first scan";
    private static final String FOLLOW_UP = "follow-up";
    private static final String CORRECTED = "corrected follow-up";
    private static final String EMPTIED = "follow-up with all rejected";
    private static final String THIRD = "third visit";
    private static final String EMPTIED_FIRST = "first scan with all rejected";

    private static final MeasurementGroup THALAMUS = new MeasurementGroup(
            "Thalamus",
            MeasurementGroup.Topic.OTHER,
            Concept.sct("42695009", "Thalamus"),
            null,
            List.of(Measurement.volume("thalamus_mm3", Concept.VOLUME, 14_200.5)));

    @TempDir
    static Path root;

    @BeforeAll
    static void reportAndReadEveryOutput() throws IOException {
        TinyStudy first = PhantomStudy.write(
                root,
                "A",
                2020,
                PERIVENTRICULAR_LEFT.bright(),
                PERIVENTRICULAR_RIGHT.bright().large(),
                JUXTACORTICAL_LEFT.faint(),
                SUBCORTICAL_LEFT.bright(),
                SUBCORTICAL_RIGHT.bright());
        TinyStudy second = PhantomStudy.write(
                root,
                "A",
                2021,
                PERIVENTRICULAR_LEFT.faint(),
                PERIVENTRICULAR_RIGHT.bright(),
                JUXTACORTICAL_LEFT.bright(),
                // The networks find only the core of this new one.
                JUXTACORTICAL_RIGHT.bright(),
                JUXTACORTICAL_RIGHT.faint().large(),
                SUBCORTICAL_RIGHT.bright().large(),
                INFRATENTORIAL.faint());
        TinyStudy third = PhantomStudy.write(
                root,
                "A",
                2022,
                PERIVENTRICULAR_LEFT.bright(),
                JUXTACORTICAL_LEFT.bright(),
                SUBCORTICAL_RIGHT.bright().large(),
                INFRATENTORIAL.bright());
        TinyStudy other = PhantomStudy.write(root, "B", 2020, JUXTACORTICAL_LEFT.bright());
        try (ObservedNode node = new ObservedNode(root, new MeasuringPipeline(new ThresholdPipeline()))) {
            node.process(first, FIRST);
            node.process(second, FOLLOW_UP);
            node.sign(second, CORRECTED, OutputsAgreeTest::correct);
            node.process(third, THIRD);
            node.sign(third, EMPTIED, item -> "decision=reject");
            node.process(other, "another patient");
            node.sign(other, EMPTIED_FIRST, item -> "decision=reject");
        }
        OutputReading.readAll(results().map(OutputsAgreeTest::folderOf).toList());
    }

    private static String correct(JsonNode item) {
        String facts = item.get("facts").asText();
        if (facts.startsWith("Juxtacortical, right")) {
            return "decision=reject";
        }
        return facts.startsWith("Juxtacortical, left") ? "location=subcortical" : "";
    }

    static Stream<String> results() {
        return Stream.of(FIRST, FOLLOW_UP, CORRECTED, THIRD, EMPTIED, EMPTIED_FIRST);
    }

    private static Path folderOf(String result) {
        return root.resolve("outputs").resolve(result);
    }

    private static OutputReading reading(String result) throws IOException {
        return OutputReading.of(folderOf(result));
    }

    @ParameterizedTest
    @MethodSource("results")
    void everyOutputGivesTheSameCountsVolumesNumbersLocationsAndStatuses(String result) throws IOException {
        assertThat(reading(result).disagreements()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("results")
    void theResultFitsItsSchemaAndHasNoKeyThatTheSchemaLacks(String result) throws IOException {
        assertThat(reading(result).schemaErrors()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("results")
    void dciodvfyFindsNoErrorInAnyObject(String result) throws IOException {
        OutputReading.assertValidDicom(folderOf(result).resolve("dicom"));
    }

    @Test
    void aNewLesionThatOnlyTheComparisonFindsIsInTheSegAndInvolvesItsArea() throws IOException {
        OutputReading followUp = reading(FOLLOW_UP);
        String lesion = lesionOf(followUp, "infratentorial", "midline");

        assertThat(followUp.result())
                .containsEntry("networks alone lesions", 4)
                .containsEntry(lesion + " comparison only", true)
                .containsEntry(lesion + " status", "new");
        assertThat(followUp.facts().get("SEG"))
                .containsEntry("lesions", 6)
                .containsEntry("infratentorial lesions", 1)
                .containsEntry(lesion + " voxels", 8);
        // The location of such a lesion is always uncertain.
        assertThat(followUp.facts().get("PDF"))
                .containsEntry("infratentorial new", 1)
                .containsEntry("infratentorial area", "uncertain")
                .containsEntry("infratentorial counts", true);
        assertThat(reading(FIRST).facts().get("PDF")).containsEntry("infratentorial area", "not involved");
    }

    @Test
    void aLesionThatTheComparisonExtendsHasTheVolumeAndTheAxisOfTheWholeOutline() throws IOException {
        OutputReading followUp = reading(FOLLOW_UP);
        String lesion = lesionOf(followUp, "juxtacortical", "right");

        // The networks' core has 125 mm³ and 6.8 mm.
        assertThat(followUp.result()).containsEntry(lesion + " comparison only", false);
        assertThat(followUp.facts().get("PDF"))
                .containsEntry(lesion + " volume", 422.0)
                .containsEntry(lesion + " axis", 11.2);
    }

    @Test
    void aPriorsFigureThatTheComparisonRevisesSaysSoAndWhatWasReported() throws IOException {
        Map<String, Object> reported = reading(FIRST).result();
        OutputReading followUp = reading(FOLLOW_UP);

        assertThat(reported).containsEntry("lesions", 4);
        assertThat(followUp.result())
                .containsEntry("then lesions", 5)
                .containsEntry("revised from lesions", reported.get("lesions"))
                .containsEntry("revised from volume", reported.get("volume"));
        assertThat(List.of("impression", "SR", "PDF", "study page", "API study"))
                .allSatisfy(output -> assertThat(followUp.facts().get(output)).containsEntry("revised", true));
    }

    @Test
    void theFollowUpHasALesionOfEveryStatus() throws IOException {
        assertThat(reading(FOLLOW_UP).result())
                .containsAllEntriesOf(Map.of("new", 2, "enlarged", 1, "stable", 2, "shrunk", 1, "resolved", 1));
    }

    @Test
    void aCorrectionChangesTheSegAndKeepsTheNumbersOfTheOtherLesions() throws IOException {
        OutputReading before = reading(FOLLOW_UP);
        OutputReading after = reading(CORRECTED);

        assertThat(after.facts().get("SEG"))
                .containsEntry("lesions", 5)
                .containsEntry("juxtacortical lesions", 0)
                .containsEntry(lesionOf(before, "juxtacortical", "left") + " segment", "subcortical")
                .containsEntry(lesionOf(before, "infratentorial", "midline") + " segment", "infratentorial")
                .doesNotContainKey(lesionOf(before, "juxtacortical", "right") + " segment");
    }

    @Test
    void theNextVisitTakesTheCorrectedFiguresAsThoseThatWereReported() throws IOException {
        Map<String, Object> corrected = reading(CORRECTED).result();

        assertThat(reading(THIRD).result())
                .containsEntry("reported lesions", corrected.get("lesions"))
                .containsEntry("reported volume", corrected.get("volume"));
        assertThat(reading(THIRD).result())
                .as("the rejected lesion does not come back as resolved")
                .containsEntry("then lesions", corrected.get("lesions"));
    }

    @Test
    void rejectingEveryLesionGivesASegWithoutAVoxel() throws IOException {
        assertThat(reading(EMPTIED).facts().get("SEG")).containsEntry("voxels", 0);
        assertThat(reading(EMPTIED_FIRST).facts().get("SEG")).containsEntry("voxels", 0);
    }

    @ParameterizedTest
    @MethodSource("results")
    void aMeasurementThatNoWriterKnowsReachesEveryOutput(String result) throws IOException {
        Map<String, Map<String, Object>> facts = reading(result).facts();

        assertThat(List.of("result.json", "SR", "PDF", "study page", "API study", "API list"))
                .allSatisfy(output -> assertThat(facts.get(output)).containsEntry("other Thalamus volume", 14_200.5));
        assertThat(facts.get("findings.csv")).containsEntry("key thalamus_mm3", 14_200.5);
    }

    /** Such as "lesion 6". */
    private static String lesionOf(OutputReading reading, String location, String side) {
        Map<String, Object> facts = reading.result();
        return IntStream.range(1, 20)
                .mapToObj(number -> "lesion " + number)
                .filter(lesion ->
                        location.equals(facts.get(lesion + " location")) && side.equals(facts.get(lesion + " side")))
                .findFirst()
                .orElseThrow();
    }

    /** A pipeline that measures something of which no writer knows. */
    private record MeasuringPipeline(ThresholdPipeline lesions) implements CorrectablePipeline {
        @Override
        public Examined examine(Visit visit, StageListener listener) {
            return measured(lesions.examine(visit, listener));
        }

        @Override
        public WithOutlines examine(Visit visit, List<Blob> outlines, StageListener listener) {
            WithOutlines found = lesions.examine(visit, outlines, listener);
            return new WithOutlines(measured(found.examined()), found.outlines());
        }

        @Override
        public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
            return lesions.compare(prior, current, listener);
        }

        private static Examined measured(Examined examined) {
            Findings found = examined.findings();
            Findings more = new Findings(
                    found.grid(),
                    found.lesions(),
                    found.provenance(),
                    found.warnings(),
                    found.checks(),
                    found.possibleLesions(),
                    found.networkLesions(),
                    List.of(THALAMUS),
                    true);
            return new Examined(more, examined.record(), examined.t1ToFlair());
        }
    }
}
