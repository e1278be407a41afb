package org.lesionnode.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Needs;
import org.lesionnode.OutputReading;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.analysis.FollowUp;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Volume;

/** The reading of {@link OutputsAgreeTest}, on real visits with the shipped models. */
@EnabledIfSystemProperty(
        named = "realOutputs",
        matches = "true",
        disabledReason = "It takes minutes: pass -DrealOutputs")
class RealOutputsAgreeTest {
    @TempDir
    Path root;

    @ParameterizedTest
    @ValueSource(strings = {"patient01", "patient19"})
    void everyOutputOfAFirstScanAFollowUpAndItsCorrectionSaysTheSame(String patient) throws IOException {
        TinyStudy first = study(patient, 1);
        TinyStudy second = study(patient, 2);
        List<Path> results;
        try (FollowUp models = FollowUp.open(AnalysisSettings.defaults(Path.of("")), FollowUp.DEFAULT_ALPHA);
                ObservedNode node = new ObservedNode(root, models)) {
            results = List.of(
                    node.process(first, patient + " first scan"),
                    node.process(second, patient + " follow-up"),
                    node.sign(second, patient + " corrected follow-up", reader()));
        }
        OutputReading.readAll(results);

        assertAll(results.stream().map(folder -> () -> {
            OutputReading reading = OutputReading.of(folder);
            print(folder, reading);
            assertThat(reading.disagreements()).as(folder.toString()).isEmpty();
            assertThat(reading.schemaErrors()).isEmpty();
            OutputReading.assertValidDicom(folder.resolve("dicom"));
        }));
        Map<String, Object> automatic = OutputReading.of(results.get(1)).result();
        assertThat((int) automatic.get("new")).isPositive();
        assertThat(OutputReading.of(results.get(2)).result().get("volume")).isNotEqualTo(automatic.get("volume"));
    }

    /** Rejects a new lesion, moves one, calls one unchanged, and accepts a possible lesion if there is any. */
    private static Function<JsonNode, String> reader() {
        Deque<String> onNew =
                new ArrayDeque<>(List.of("decision=reject", "location=infratentorial", "decision=unchanged"));
        Deque<String> onPossible = new ArrayDeque<>(List.of("decision=accept"));
        return item -> {
            Deque<String> left = item.get("title").asText().startsWith("Possible")
                    ? onPossible
                    : item.path("status").asText().equals("new") ? onNew : new ArrayDeque<>();
            return left.isEmpty() ? "" : left.pop();
        };
    }

    private static void print(Path folder, OutputReading reading) {
        System.out.println(folder.getFileName() + ": "
                + reading.result().entrySet().stream()
                        .filter(fact -> !fact.getKey().matches("lesion \\d+ .*"))
                        .toList());
    }

    private TinyStudy study(String patient, int visit) throws IOException {
        Path images = Needs.shared("data/follow-up/" + patient + "/visit" + visit);
        Volume flair = Nifti.read(images.resolve("flair.nii.gz"));
        Path t1 = images.resolve("t1.nii.gz");
        Path folder = root.resolve("visit" + visit);
        List<Path> files = SimulatedStudy.write(
                flair, Files.exists(t1) ? Nifti.read(t1) : null, folder, patient, LocalDate.of(2019 + visit, 3, 1));
        int slices = flair.grid().nz();
        return new TinyStudy(
                folder,
                files.subList(0, slices),
                files.subList(slices, files.size()),
                InstanceIdentity.read(files.get(0)).studyInstanceUid());
    }
}
