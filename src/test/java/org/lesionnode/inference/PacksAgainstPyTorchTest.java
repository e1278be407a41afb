package org.lesionnode.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.lesionnode.Python;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Java cuts the volume into tiles or slices, and PyTorch does not, so this also holds the cutting. */
@TestInstance(Lifecycle.PER_CLASS)
class PacksAgainstPyTorchTest {
    private static final List<String> PACKS = List.of("default", "multibranch", "cortical");
    private static final Atlas ATLAS = Shipped.ATLAS;
    /** Two tiles along each axis, the second of them partly outside. */
    private final Mask brain = ATLAS.brain()
            .and(Resampling.mask(
                    Mask.of(Grid.upright(52, 76, 60, 1, new Vec3(-20, -50, -16)), at -> true), ATLAS.grid()));
    /** The second lies where eight tiles meet. */
    private static final List<Vec3> LESIONS = List.of(new Vec3(24, -38, 33), new Vec3(27, -3, 31));

    private final Map<Channel, Volume> channels = new EnumMap<>(Map.of(
            Channel.FLAIR, withLesions(ATLAS.flair(), 1.9),
            Channel.T1, withLesions(ATLAS.t1(), 0.65),
            Channel.T2, withLesions(ATLAS.flair(), 2.2),
            Channel.WHITE_PRIOR, ATLAS.white(),
            Channel.BRIGHT_PRIOR, ATLAS.bright(),
            Channel.GREY_PRIOR, ATLAS.grey()));

    @TempDir
    static Path root;

    @BeforeAll
    void runPyTorch() throws IOException {
        for (String name : PACKS) {
            Path folder = Files.createDirectory(root.resolve(name));
            InputSpec input = Manifest.read(Path.of("models", name)).input();
            for (Map.Entry<Channel, Volume> one : input.prepare(channels, brain).entrySet()) {
                Nifti.write(one.getValue(), folder.resolve(one.getKey().key() + ".nii"));
            }
        }
        Python.run("pytorch_reference.py", List.of("torch", "onnx", "nibabel", "scipy"), root);
    }

    @ParameterizedTest
    @FieldSource("PACKS")
    void javaGivesPyTorchsProbabilities(String name) {
        try (ModelPack pack = ModelPack.load(Path.of("models", name), Manifest.Target.LESIONS, new Engine(2))) {
            Volume ours = pack.predict(channels, brain).members().get(0);
            Volume theirs = Nifti.read(root.resolve(name).resolve("pytorch.nii"));
            double largest = Resampling.mask(brain, ours.grid())
                    .voxels()
                    .mapToDouble(at -> Math.abs(ours.get(at) - theirs.get(at)))
                    .max()
                    .orElseThrow();
            System.out.printf(Locale.ROOT, "%s: the largest difference is %.1e%n", name, largest);
            assertThat(largest).isLessThan(1e-3);
            assertThat(ours.above(0.5).count()).as("empty maps would agree too").isGreaterThan(100);
        }
    }

    private static Volume withLesions(Volume image, double gain) {
        Grid grid = image.grid();
        return Volume.of(grid, at -> {
            boolean inLesion = LESIONS.stream()
                    .anyMatch(centre -> grid.position(at).minus(centre).length() < 4.5);
            return image.get(at) * (inLesion ? gain : 1);
        });
    }
}
