package org.lesionnode.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Python;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Narrow networks on a small cube. With -Dlstai.side=192 they are as published, which takes minutes. */
class LstAiImportTest {
    private static final int SIDE = Integer.getInteger("lstai.side", 64);
    private static final Grid MNI = Grid.upright(193, 229, 193, 1, new Vec3(-96, -132, -78));

    @Test
    void theImportedPackGivesTheProbabilitiesOfLstAisOwnCode(@TempDir Path folder) throws IOException {
        Atlas atlas = Atlas.load(Path.of("atlas"));
        // The template is symmetric, which would hide an exchange of left and right.
        Volume even = Resampling.nearest(atlas.flair(), MNI);
        Volume flair = Volume.of(MNI, at -> even.get(at) * (500 + MNI.x(at)));
        Mask brain = flair.above(0);
        Volume t1 = Resampling.nearest(atlas.t1(), MNI).within(brain);
        Nifti.write(flair, folder.resolve("flair.nii"));
        Nifti.write(t1, folder.resolve("t1.nii"));
        Python.run("lst_ai_reference.py", List.of("lst_ai", "torch", "onnx", "nibabel"), folder, SIDE);

        try (ModelPack pack = ModelPack.load(folder.resolve("pack"), Manifest.Target.LESIONS, new Engine(2))) {
            Prediction ours = pack.predict(Map.of(Channel.FLAIR, flair, Channel.T1, t1), brain);
            assertAlike(ours.mean(), folder.resolve("mean.nii"));
            for (int member = 0; member < 3; member++) {
                assertAlike(ours.members().get(member), folder.resolve(member + ".nii"));
            }
        }
    }

    private static void assertAlike(Volume ours, Path reference) {
        Volume theirs = Nifti.read(reference);
        Volume padded = Resampling.nearest(ours, MNI);
        double largest = IntStream.range(0, MNI.voxelCount())
                .mapToDouble(at -> Math.abs(padded.get(at) - theirs.get(at)))
                .max()
                .orElseThrow();
        System.out.printf(Locale.ROOT, "%s: the largest difference is %.1e%n", reference.getFileName(), largest);
        assertThat(largest).isLessThan(1e-3);
        // Maps that are flat, or saturated, would agree whatever the networks did.
        Intensities values = Intensities.of(ours, at -> true);
        assertThat(values.percentile(95) - values.percentile(5)).isGreaterThan(0.1);
    }
}
