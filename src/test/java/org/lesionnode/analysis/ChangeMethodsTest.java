package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.volume.Digest;

/** The paper's rule and the network of change, on the phantom. */
class ChangeMethodsTest {
    private static final Path WEIGHTS = Path.of("models/training/pretrained/change.onnx");
    private static final String MANIFEST = """
            {"format": 1, "name": "change", "version": "1", "finds": "change", "threshold": 0.3,
             "confidence": {"intercept": %s, "peakLogOdds": %s, "logVolume": 0},
             "input": {"channels": ["flair", "other-flair", "difference"], "spacingMm": 1, "sizeMultiple": 8,
               "normalisation": {"scale": "median", "lowPercentile": 0, "highPercentile": 100}},
             "networks": [{"file": "change.onnx", "sha256": "%s"}]}""";

    private static final Phantom.Spot OLD = Phantom.Place.PERIVENTRICULAR_LEFT.bright();
    private static final Phantom.Spot NEW = Phantom.Place.SUBCORTICAL_RIGHT.faint();
    private static final Phantom.Spot GONE = Phantom.Place.SUBCORTICAL_LEFT.bright();

    @TempDir
    Path folder;

    private ModelPack judge(double intercept, double peakLogOdds) throws IOException {
        Files.copy(WEIGHTS, folder.resolve("change.onnx"), StandardCopyOption.REPLACE_EXISTING);
        Files.writeString(
                folder.resolve("manifest.json"),
                MANIFEST.formatted(intercept, peakLogOdds, Digest.sha256(Files.readAllBytes(WEIGHTS))));
        return ModelPack.load(folder, Manifest.Target.CHANGE, new Engine(1));
    }

    private static Change change(ChangeMethod method) {
        ThresholdPipeline pipeline = new ThresholdPipeline();
        VisitRecord then = pipeline.examine(Phantom.scan(1, List.of(OLD, GONE)), StageListener.SILENT)
                .record();
        VisitRecord now = pipeline.examine(Phantom.scan(2, List.of(OLD, NEW)), StageListener.SILENT)
                .record();
        try (AnalysisPool threads = new AnalysisPool(1)) {
            return ((Compared.Done) new LongitudinalComparison(method, threads, StageListener.SILENT)
                            .compare(then, now, List.of()))
                    .change();
        }
    }

    @Test
    void thePapersRuleSeesOnlyWhatAVisitsOwnMapHolds() {
        assertThat(change(Change.byPaper(0.1)).lesions())
                .map(TrackedLesion::status)
                .containsExactly(ChangeStatus.STABLE, ChangeStatus.RESOLVED);
    }

    @Test
    void theNetworkFindsALesionThatNoMapHoldsAndGivesEachChangeAConfidence() throws IOException {
        try (ModelPack judge = judge(0, 1)) {
            Change change = change(Change.byNetwork(judge, 0.1));

            assertThat(change.lesions())
                    .map(TrackedLesion::status)
                    .containsExactly(ChangeStatus.NEW, ChangeStatus.STABLE, ChangeStatus.RESOLVED);
            assertThat(change.appeared().voxels().toArray())
                    .contains(NEW.voxels().toArray());
            assertThat(change.assessment().confidences())
                    .containsOnlyKeys(
                            change.lesions().get(0).id(),
                            change.lesions().get(2).id());
        }
    }

    @Test
    void aDecreaseNeedsMoreConfidenceThanAnIncreaseAndADoubtfulIncreaseIsPossible() throws IOException {
        try (ModelPack likely = judge(0.7, 0)) {
            assertThat(change(Change.byNetwork(likely, 0.1)).lesions())
                    .map(TrackedLesion::status)
                    .containsExactly(ChangeStatus.NEW, ChangeStatus.STABLE, ChangeStatus.STABLE);
        }
        try (ModelPack doubtful = judge(-0.7, 0)) {
            Change change = change(Change.byNetwork(doubtful, 0.1));

            assertThat(change.with(ChangeStatus.NEW)).isEmpty();
            assertThat(change.possible())
                    .singleElement()
                    .matches(spot -> spot.voxels().anyMatch(NEW::covers));
        }
    }

    @Test
    void aPackOfChangeWithoutAConfidenceIsRefused() throws IOException {
        Files.writeString(
                folder.resolve("manifest.json"),
                MANIFEST.replaceFirst("\"confidence.*", "").formatted("0"));

        assertThatThrownBy(() -> Manifest.read(folder)).hasMessageContaining("needs a confidence");
    }
}
