package org.lesionnode.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class ModelPackTest {
    private static final Grid GRID = Grid.upright(4, 6, 8, 1, Vec3.ZERO);
    private static final Mask BRAIN = Mask.of(GRID, at -> true);
    private static final int SPOT = GRID.index(1, 2, 5);
    private static final Map<Channel, Volume> IMAGES =
            Map.of(Channel.FLAIR, Volume.of(GRID, at -> at == SPOT ? 150 : 100), Channel.WHITE_PRIOR, BRAIN.toVolume());
    private static final String BOX = "\"box\": {\"size\": [8, 8, 8], \"originMm\": [0, 0, 0]}, \"spacingMm\"";

    private Path pack;

    @BeforeEach
    void writeAPack(@TempDir Path folder) throws IOException {
        pack = TinyPack.findingBrightSpots(folder.resolve("pack"));
    }

    private Prediction predict(Engine engine) {
        try (ModelPack loaded = ModelPack.load(pack, Manifest.Target.LESIONS, engine)) {
            return loaded.predict(IMAGES, BRAIN);
        }
    }

    private void assertRefused(Engine engine, String... words) {
        assertThatThrownBy(() -> ModelPack.load(pack, Manifest.Target.LESIONS, engine))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContainingAll(words);
    }

    private void assertRefused(String cause) {
        assertRefused(new Engine(1), pack.toString(), cause);
    }

    private void edit(String from, String to) throws IOException {
        Path manifest = pack.resolve("manifest.json");
        assertThat(Files.readString(manifest)).contains(from);
        Files.writeString(manifest, Files.readString(manifest).replace(from, to));
    }

    @Test
    void thePredictionIsTheMeanOfTheNetworksAndNeedsNoOptionalChannel() {
        Prediction prediction = predict(new Engine(1));
        assertThat(prediction.mean().above(0.5).voxels()).containsExactly(SPOT);
        double expected = (1 / (1 + Math.exp(-2.4)) + 1 / (1 + Math.exp(-1.6))) / 2;
        assertThat((double) prediction.mean().get(SPOT)).isCloseTo(expected, within(1e-5));
    }

    @Test
    void aChannelThatIsNeededIsAskedForByName() throws IOException {
        edit("\"optional\": [\"t1\"],", "");
        assertThatThrownBy(() -> predict(new Engine(1))).hasMessageContaining("needs a usable T1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"format\": 1|\"format\": 2|this release reads format 1",
                "\"name\":|name:|is broken at line 1",
                "\"name\": \"tiny\",|''|at name: the key is missing",
                "\"name\": \"tiny\"|\"name\": null|at name",
                "\"spacingMm\": 1,|''|at input.spacingMm: the key is missing",
                "\"lowPercentile\": 0,|''|at input.normalisation.lowPercentile: the key is missing",
                "\"optional\"|\"optionals\"|at input.optionals: there is no such key",
                "\"version\": \"1\"|\"version\": \"1\", \"version\": \"2\"|Duplicate field 'version'",
                "white-prior|dwi|at input.channels.2",
                "\"threshold\": 0.5|\"threshold\": 5|between 0 and 1",
                "\"sizeMultiple\": 2|\"sizeMultiple\": 0|positive sizeMultiple",
                "[\"t1\"]|[\"grey-prior\"]|must be some of the channels",
                "\"lesions\"|\"brain\"|no networks that find lesions",
                "0.onnx|absent.onnx|lacks absent.onnx",
                "0.onnx|1.onnx|1.onnx does not match the checksum",
                ", \"white-prior\"|''|takes 3 channels, and the manifest names 2"
            })
    void aBrokenManifestIsRefusedByName(String from, String to, String cause) throws IOException {
        edit(from, to);
        assertRefused(cause);
    }

    @Test
    void aFolderWithoutAManifestIsNoPack() throws IOException {
        Files.delete(pack.resolve("manifest.json"));
        assertRefused("has no manifest.json");
    }

    @Test
    void aFileOutsideThePackIsRefusedByPathAndByLink() throws IOException {
        Path outside = Files.move(pack.resolve("0.onnx"), pack.resolveSibling("0.onnx"));
        Files.createSymbolicLink(pack.resolve("0.onnx"), outside);
        assertRefused("outside its folder");
        edit("0.onnx", "../0.onnx");
        assertRefused("outside its folder");
    }

    @Test
    void weightsThatNoChecksumCoversAreNotTakenFromTheWorkingDirectory() throws IOException {
        Path weights = Files.write(Path.of("target", "external-weights.bin"), new byte[3 * Float.BYTES]);
        TinyPack.write(pack, TinyPack.withWeightsIn(weights));
        assertRefused("0.onnx cannot be loaded");
    }

    @Test
    void aFileThatIsNoNetworkIsRefused() throws IOException {
        TinyPack.write(pack, new byte[] {1, 2, 3});
        assertRefused("0.onnx cannot be loaded");
    }

    @Test
    void aNetworkWithTwoMapsIsRefused() throws IOException {
        TinyPack.write(pack, TinyPack.network("Sigmoid", 0, new float[2], new float[6]));
        assertRefused("its output has the shape [1, 2, 8, 8, 10]");
        TinyPack.write(pack, TinyPack.network("Sigmoid", 8, new float[2], new float[6]));
        edit("\"spacingMm\"", BOX);
        assertRefused("its output has the shape [1, 2, 8, 8, 8]");
    }

    @Test
    void aNetworkThatGivesLogitsOrNanIsRefused() throws IOException {
        TinyPack.write(pack, TinyPack.network("Identity", 0, new float[] {-3}, 0, 0, 0));
        assertRefused("-3.0, which is not a probability");
        TinyPack.write(pack, TinyPack.network("Identity", 0, new float[] {Float.NaN}, 0, 0, 0));
        assertRefused("NaN, which is not a probability");
    }

    @Test
    void aNetworkOfFixedSizeNeedsABoxOfThatSize() throws IOException {
        TinyPack.write(pack, TinyPack.network("Sigmoid", 8, new float[1], 1, 1, 1));
        assertRefused("needs a box");
        edit("\"spacingMm\"", BOX);
        assertThat(predict(new Engine(1)).mean().grid().voxelCount()).isEqualTo(512);
        edit("[8, 8, 8]", "[8, 8, 4]");
        assertRefused("does not fit its manifest");
    }

    @Test
    void aNamedGpuThatIsMissingIsAnError() {
        assertRefused(new Engine(1, Device.parse("99", 1024)), "GPU 99 cannot be used");
    }

    @Test
    void autoGivesTheCpusResultWhenTheGpuIsMissing() {
        Engine engine = new Engine(1, new Device(Device.Choice.AUTO, 99, 1024));
        assertThat(predict(engine).mean().values())
                .isEqualTo(predict(new Engine(1)).mean().values());
        assertThat(engine.usesGpu()).isFalse();
    }

    @Test
    void autoMovesToTheCpuWhenTheGpuFailsInMidRunAndANamedGpuDoesNot() {
        FailingGpu gpu = new FailingGpu();
        Engine auto = new Engine(1, Device.parse("AUTO", 1024), gpu);
        try (ModelPack free = ModelPack.load(pack, Manifest.Target.LESIONS, auto);
                ModelPack bound =
                        ModelPack.load(pack, Manifest.Target.LESIONS, new Engine(1, Device.parse("0", 1024), gpu))) {
            assertThat(auto.usesGpu()).isTrue();
            gpu.full = true;
            assertThat(free.predict(IMAGES, BRAIN).mean().above(0.5).voxels()).containsExactly(SPOT);
            assertThat(auto.usesGpu()).isFalse();
            assertThatThrownBy(() -> bound.predict(IMAGES, BRAIN))
                    .isNotInstanceOf(UnusableInputException.class)
                    .hasMessageContainingAll("GPU 0 cannot be used", "out of memory");
        }
    }

    private static final class FailingGpu implements Gpu {
        boolean full;

        @Override
        public void prepare(OrtSession.SessionOptions options) {}

        @Override
        public void prepare(OrtSession.RunOptions options) throws OrtException {
            if (full) {
                throw new OrtException("out of memory");
            }
        }
    }
}
