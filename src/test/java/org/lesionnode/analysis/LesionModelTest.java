package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.inference.Device;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Grading;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class LesionModelTest {
    private static final String TWO_TIERS = """
            "peakThreshold": 0.9, "possibleThreshold": 0.2,
            "confidence": {"intercept": -2, "peakLogOdds": 0.5, "logVolume": 0.25},
            """;
    /** A sure mark with a faint rim, a mark that is nowhere sure, a faint one, and one that is too faint. */
    private static final Volume PROBABILITY = new Volume(
            Grid.upright(11, 1, 1, 2, Vec3.ZERO), new float[] {0.3f, 0.99f, 0.6f, 0, 0.7f, 0.3f, 0, 0.25f, 0, 0.1f, 0});

    @TempDir
    Path folder;

    @Test
    void whatIsSuspectedAndNoLesionIsAPossibleLesionUnlessItsConfidenceIsTooLow() throws IOException {
        try (LesionModel model = open(TWO_TIERS, null)) {
            List<Blob> lesions = model.lesionsIn(PROBABILITY);
            Grading grading = model.grade(PROBABILITY, lesions);
            assertThat(voxelsOf(lesions)).containsExactly(List.of(1, 2));
            assertThat(voxelsOf(grading.possible())).containsExactly(List.of(4, 5));
            double odds = Math.exp(-2) * Math.sqrt(99) * Math.pow(8 * 1.59, 0.25);
            assertThat(grading.confidences().get(lesions.get(0))).isCloseTo(odds / (1 + odds), within(1e-5));
            assertThat(grading.confidences()).hasSize(3).anySatisfy((spot, confidence) -> {
                assertThat(spot.voxels()).containsExactly(7);
                assertThat(confidence).isLessThan(0.1);
            });
        }
    }

    @Test
    void onlyTheFiveSurestPossibleLesionsAreKept() throws IOException {
        Volume seven = Volume.of(Grid.upright(14, 1, 1, 2, Vec3.ZERO), at -> at % 2 == 0 ? 0.7 + at / 100.0 : 0);
        try (LesionModel model = open(TWO_TIERS, null)) {
            assertThat(model.grade(seven, List.of()).possible())
                    .map(Blob::markerVoxel)
                    .containsExactly(4, 6, 8, 10, 12);
        }
    }

    @Test
    void thickSlicesHaveAPeakThresholdOfTheirOwn() throws IOException {
        Volume thick = new Volume(new Grid(11, 1, 1, Affine.scaling(1, 1, 3)), PROBABILITY.values());
        try (LesionModel model = open("\"peakThreshold\": 0.6, \"thickSlicePeakThreshold\": 0.9,", null)) {
            assertThat(model.lesionsIn(PROBABILITY)).hasSize(2);
            assertThat(voxelsOf(model.lesionsIn(thick))).containsExactly(List.of(1, 2));
        }
    }

    @Test
    void aPackWithoutTheKeysHasNeitherTierNorConfidence() throws IOException {
        try (LesionModel model = open("", null)) {
            assertThat(model.grade(PROBABILITY, model.lesionsIn(PROBABILITY))).isEqualTo(Grading.NONE);
        }
    }

    @Test
    void aThresholdOfTheUsersOwnIsTheWholeRule() throws IOException {
        try (LesionModel model = open(TWO_TIERS, 0.65)) {
            List<Blob> lesions = model.lesionsIn(PROBABILITY);
            assertThat(voxelsOf(lesions)).containsExactly(List.of(1), List.of(4));
            assertThat(model.grade(PROBABILITY, lesions)).isEqualTo(Grading.NONE);
        }
    }

    @Test
    void aPossibleThresholdAboveTheThresholdIsRefused() {
        assertThatThrownBy(() -> open("\"possibleThreshold\": 0.6,", null))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining("possibleThreshold must lie between 0 and the threshold");
    }

    private LesionModel open(String keys, Double threshold) throws IOException {
        Path manifest = TinyPack.findingBrightSpots(folder).resolve("manifest.json");
        Files.writeString(manifest, Files.readString(manifest).replace("\"input\":", keys + "\"input\":"));
        return new LesionModel(
                folder, new AnalysisSettings(folder, folder, folder, 1, Device.CPU, threshold, 0, null), new Engine(1));
    }

    private static List<List<Integer>> voxelsOf(List<Blob> blobs) {
        return blobs.stream().map(blob -> blob.voxels().boxed().toList()).toList();
    }
}
