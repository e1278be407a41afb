package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.lesion.Findings;
import org.lesionnode.report.FindingsJson;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

class AnalysisTest {
    private static final Path DEFAULT_PACK = Path.of("models/default");

    @Test
    void oneThreadAndTwoFindTheSameVoxelsAndTheyAreThePaintedOnes() {
        SimulatedPatient patient = Shipped.PATIENT;
        Visit visit = new Visit(patient.flair(), patient.t1(), false);
        try (Analysis one = open(DEFAULT_PACK, 1);
                Analysis two = open(DEFAULT_PACK, 2)) {
            Findings first = one.analyse(visit, StageListener.SILENT);
            Findings second = two.analyse(visit, StageListener.SILENT);
            assertThat(second.mask().voxels().toArray())
                    .isEqualTo(first.mask().voxels().toArray());
            assertThat(FindingsJson.of(second)).isEqualTo(FindingsJson.of(first));
            assertThat(Shipped.dice(first.mask(), patient.lesions())).isGreaterThan(0.75);
            assertThat(first.warnings()).isEmpty();
        }
    }

    @Test
    void lesionsThatEnhanceOnTheT1AreStillFound() {
        SimulatedPatient patient = Shipped.PATIENT;
        Volume t1 = patient.t1();
        Volume lesions = Resampling.linear(patient.lesions().toVolume(), t1.grid());
        Volume enhanced = Volume.of(t1.grid(), at -> t1.get(at) * (1 + lesions.get(at)));
        try (Analysis analysis = open(DEFAULT_PACK, 2)) {
            Segmentation found = analysis.segment(new Visit(patient.flair(), enhanced, false), StageListener.SILENT);
            assertThat(found.provenance().sequences()).contains("T1");
            assertThat(Shipped.dice(found.mask(), patient.lesions())).isGreaterThan(0.75);
        }
    }

    @Test
    void aT1GivenAsTheFlairIsRefused() {
        try (Analysis analysis = open(DEFAULT_PACK, 2)) {
            assertThatThrownBy(
                            () -> analysis.analyse(new Visit(Shipped.PATIENT.t1(), null, false), StageListener.SILENT))
                    .isInstanceOf(UnusableInputException.class)
                    .hasMessageContaining("as a T1 has");
        }
    }

    /** The patients are those that the recipe keeps from the first network. */
    @Test
    void aNetworkSegmentsThePatientsThatItNeverSaw(@TempDir Path pack) throws IOException {
        ObjectMapper json = new ObjectMapper();
        ObjectNode manifest =
                (ObjectNode) json.readTree(DEFAULT_PACK.resolve("manifest.json").toFile());
        var first = manifest.get("networks").get(0);
        manifest.putArray("networks").add(first);
        json.writeValue(pack.resolve("manifest.json").toFile(), manifest);
        Files.copy(DEFAULT_PACK.resolve("a.onnx"), pack.resolve("a.onnx"));
        try (Analysis analysis = open(pack, 2)) {
            for (String number : new String[] {"101228", "104670", "107130"}) {
                String patient = "labelled/ms3seg/" + number;
                Visit visit = new Visit(Shipped.image(patient, "flair"), Shipped.image(patient, "t1"), false);
                Segmentation found = analysis.segment(visit, StageListener.SILENT);
                Mask truth = Shipped.image(patient, "lesions").above(0);
                assertThat(Shipped.dice(found.mask(), truth)).as(number).isGreaterThanOrEqualTo(0.50);
                List<String> expected = number.equals("107130") ? List.of("mm apart", "noise is") : List.of("mm apart");
                assertThat(found.warnings())
                        .zipSatisfy(
                                expected,
                                (warning, words) -> assertThat(warning).contains(words));
            }
        }
    }

    private static Analysis open(Path pack, int threads) {
        AnalysisSettings usual = AnalysisSettings.defaults(Path.of(""));
        return Analysis.open(
                new AnalysisSettings(usual.atlas(), usual.brainPack(), pack, threads, usual.device(), null, 0, null));
    }
}
