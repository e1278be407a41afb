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
import org.junit.jupiter.api.Test;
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
                Channel.BRIGHT_PRIOR, atlas.bright(),
                Channel.BRAIN_PRIOR, atlas.brain().toVolume()));
        Mask slab = atlas.brain().and(Mask.of(atlas.grid(), at -> atlas.grid().z(at) / 32 == 3));
        float[] alone = predict(pack, 1, channels, slab);
        for (int threads : new int[] {2, 7}) {
            assertThat(Arrays.mismatch(predict(pack, threads, channels, slab), alone))
                    .as("the first voxel that differs with %d threads", threads)
                    .isEqualTo(-1);
        }
    }

    /** The checksum is that of release 0.1.0. Results take their UIDs from it. */
    @Test
    void keysThatAManifestLacksStayOutOfItsChecksum() {
        try (ModelPack pack = ModelPack.load(Path.of("models/brain"), Manifest.Target.BRAIN, new Engine(1))) {
            assertThat(pack.checksum()).isEqualTo("4f9a35b1a91450f327070f390e34c353b02b173186339cf30ec707c11be841c5");
        }
    }

    private static float[] predict(Path folder, int threads, Map<Channel, Volume> channels, Mask brain) {
        try (ModelPack pack = ModelPack.load(folder, Manifest.read(folder).finds(), new Engine(threads))) {
            return pack.manifest().finds() == Manifest.Target.TISSUES
                    ? pack.tissues(channels, brain).cortex().values()
                    : pack.predict(channels, brain).mean().values();
        }
    }
}
