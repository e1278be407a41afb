package org.lesionnode.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

class ShippedPacksTest {
    static List<Path> packs() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("models"))) {
            return folders.filter(folder -> Files.exists(folder.resolve(Manifest.FILE)))
                    .filter(folder -> !Manifest.read(folder).name().equals("lst-ai"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("packs")
    void oneThreadTwoAndSevenGiveTheSameProbabilitiesToTheBit(Path pack) {
        Atlas atlas = Atlas.load(Path.of("atlas"));
        Map<Channel, Volume> channels = new EnumMap<>(Map.of(
                Channel.FLAIR, atlas.flair(),
                Channel.T1, atlas.t1(),
                Channel.WHITE_PRIOR, atlas.white(),
                Channel.GREY_PRIOR, atlas.grey(),
                Channel.BRAIN_PRIOR, atlas.brain().toVolume()));
        Mask slab = atlas.brain().and(Mask.of(atlas.grid(), at -> atlas.grid().z(at) / 32 == 3));
        float[] alone = predict(pack, 1, channels, slab);
        for (int threads : new int[] {2, 7}) {
            assertThat(Arrays.mismatch(predict(pack, threads, channels, slab), alone))
                    .as("the first voxel that differs with %d threads", threads)
                    .isEqualTo(-1);
        }
    }

    private static float[] predict(Path folder, int threads, Map<Channel, Volume> channels, Mask brain) {
        try (ModelPack pack = ModelPack.load(folder, Manifest.read(folder).finds(), new Engine(threads))) {
            return pack.predict(channels, brain).mean().values();
        }
    }
}
