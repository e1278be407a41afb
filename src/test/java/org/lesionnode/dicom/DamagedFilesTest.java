package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.aoju.bus.image.UID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.volume.UnusableInputException;

/** Seeded fuzzing: a damaged file is read or refused by name, and nothing else happens. {@code -Dfuzz.rounds} sets the length. */
class DamagedFilesTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 300);
    private static final int PREAMBLE = 128;
    private static final byte[] TELLING_BYTES = {0, 1, 0x7F, (byte) 0x80, (byte) 0xFE, (byte) 0xFF, '\\', '-', 'e', '9'
    };

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                UID.ExplicitVRLittleEndian,
                UID.ImplicitVRLittleEndian,
                UID.ExplicitVRBigEndianRetired,
                UID.DeflatedExplicitVRLittleEndian
            })
    void damageToAnEnhancedImage(String transferSyntax) throws IOException {
        fuzz(Scan.flair(1, Scan.Layout.AXIAL.withSlices(2, 3)).enhanced().writeTo(folder, transferSyntax));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dcmcrle", "dcmcjpeg +e1", "dcmcjpeg +ee", "dcmcjpls"})
    void damageToACompressedImage(String compressor) throws IOException {
        Path plain = Scan.flair(1, EncodingsTest.SQUARE).writeTo(folder.resolve("plain"));
        fuzz(EncodingsTest.convert(plain, compressor, folder.resolve("compressed")));
    }

    @Test
    void damageToAJpeg2000Image() throws IOException {
        fuzz(EncodingsTest.holding(EncodingsTest.SIGNED_JPEG_2000).writeTo(folder, UID.JPEG2000LosslessOnly));
    }

    private void fuzz(Path series) throws IOException {
        Path file = series.resolve("1-0.dcm");
        byte[] sound = Files.readAllBytes(file);
        Random random = new Random(4);
        int refusedAtIntake = 0;
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Files.write(file, damaged(sound, random));
            try {
                refusedAtIntake += isRefusedAtIntake(file) ? 1 : 0;
                refused += isRefusedAsAStudy(series) ? 1 : 0;
            } catch (RuntimeException | Error unexpected) {
                throw new AssertionError("Round " + round, unexpected);
            }
        }
        assertThat(refusedAtIntake).isStrictlyBetween(0, ROUNDS);
        assertThat(refused).as("refusals in %d rounds", ROUNDS).isStrictlyBetween(0, ROUNDS);
    }

    private static boolean isRefusedAtIntake(Path file) {
        try {
            InstanceIdentity.read(file);
            return false;
        } catch (UnusableInputException refusal) {
            return true;
        }
    }

    private boolean isRefusedAsAStudy(Path series) throws IOException {
        try {
            ChosenSeries chosen = Study.read(series).choose();
            for (Path result : Results.write(chosen, Spots.find(chosen.visit().flair()), folder.resolve(".results"))) {
                Files.delete(result);
            }
            return false;
        } catch (UnusableInputException refusal) {
            return true;
        }
    }

    private static byte[] damaged(byte[] sound, Random random) {
        byte[] bytes = Arrays.copyOf(
                sound, random.nextInt(10) == 0 ? random.nextInt(PREAMBLE + 1, sound.length) : sound.length);
        for (int change = random.nextInt(1, 4); change > 0; change--) {
            int at = random.nextInt(PREAMBLE, bytes.length);
            switch (random.nextInt(4)) {
                case 0 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
                case 1 -> bytes[at] = (byte) random.nextInt();
                case 2 -> bytes[at] = TELLING_BYTES[random.nextInt(TELLING_BYTES.length)];
                default ->
                    Arrays.fill(
                            bytes,
                            at,
                            Math.min(bytes.length, at + 4),
                            TELLING_BYTES[random.nextInt(TELLING_BYTES.length)]);
            }
        }
        return bytes;
    }
}
