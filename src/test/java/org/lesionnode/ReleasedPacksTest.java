package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Digest;

/** Results take their UIDs from a pack's checksum, so the packs of release 0.2.0 must keep theirs. */
class ReleasedPacksTest {
    private static final Path PACKS = Path.of("src/test/released/f234bd8-packs");

    @Test
    void aSitesPackLoadsWithItsChecksum() throws IOException {
        try (ModelPack pack = ModelPack.load(PACKS.resolve("site"), Manifest.Target.LESIONS, new Engine(1))) {
            assertThat(pack.checksum()).isEqualTo(checksumOf("site"));
        }
    }

    /** Without their networks they cannot be loaded, so the digest is taken here as {@link ModelPack} takes it. */
    @ParameterizedTest
    @ValueSource(strings = {"brain", "cortical", "default", "multibranch", "tissue"})
    void aShippedManifestIsReadWhole(String name) throws IOException {
        String read = new ObjectMapper()
                .valueToTree(Manifest.read(PACKS.resolve(name)))
                .toString();

        assertThat(Digest.sha256(read.getBytes(StandardCharsets.UTF_8))).isEqualTo(checksumOf(name));
    }

    private static String checksumOf(String name) throws IOException {
        return Files.readString(PACKS.resolve(name).resolve("checksum")).strip();
    }
}
