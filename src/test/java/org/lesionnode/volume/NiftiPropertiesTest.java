package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every random case follows from a fixed seed. Byte offsets are those of nifti1.h and nifti2.h. */
class NiftiPropertiesTest {
    private static final Volume SAMPLE = Volume.of(Grid.upright(3, 4, 5, 2, new Vec3(7, 8, 9)), at -> at);
    private static final long[] AWKWARD = {0, 1, -1, 7, 8, 512, Short.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE};
    private static final double[] AWKWARD_REALS = {Double.NaN, Double.POSITIVE_INFINITY, 0, -1, 1e-40, 3e38, 1e300};

    @TempDir
    Path folder;

    private byte[] bytesOf(Volume volume, String name) throws IOException {
        Nifti.write(volume, folder.resolve(name));
        return Files.readAllBytes(folder.resolve(name));
    }

    private Volume read(byte[] bytes) throws IOException {
        return Nifti.read(Files.write(folder.resolve("read.nii"), bytes));
    }

    private Volume readEdited(Consumer<ByteBuffer> edit) throws IOException {
        byte[] bytes = bytesOf(SAMPLE, "sample.nii");
        edit.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        return read(bytes);
    }

    @Test
    void imagesAndMasksComeBackAsTheyWereWritten() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            Volume volume = Geometries.volume(random);
            Volume image = read(bytesOf(volume, round % 2 == 0 ? "image.nii" : "image.nii.gz"));
            assertThat(image.values()).isEqualTo(volume.values());
            assertThat(image.grid().coincidesWith(volume.grid())).isTrue();
            Nifti.write(volume.above(0), folder.resolve("mask.nii.gz"));
            assertThat(Nifti.read(folder.resolve("mask.nii.gz")).values())
                    .isEqualTo(volume.above(0).toVolume().values());
        }
    }

    @Test
    void aVolumeOfSeveralBuffersComesBackWhole() throws IOException {
        Volume large = Volume.of(Grid.upright(67, 59, 41, 1, Vec3.ZERO), at -> at);
        assertThat(read(bytesOf(large, "large.nii.gz")).values()).isEqualTo(large.values());
    }

    @Test
    void aFileThatIsCutAnywhereIsRefused() throws IOException {
        for (String name : new String[] {"whole.nii", "whole.nii.gz"}) {
            byte[] whole = bytesOf(SAMPLE, name);
            for (int length = 0; length < whole.length; length++) {
                byte[] cut = Arrays.copyOf(whole, length);
                assertThatThrownBy(() -> read(cut)).as("%s at %d", name, length).hasMessageContaining("cut short");
            }
        }
    }

    @Test
    void aFlippedBitInACompressedFileNeverChangesAVoxel() throws IOException {
        byte[] whole = bytesOf(SAMPLE, "whole.nii.gz");
        for (int bit = 0; bit < 8 * whole.length; bit++) {
            byte[] damaged = whole.clone();
            damaged[bit / 8] ^= (byte) (1 << bit % 8);
            try {
                assertThat(read(damaged).values()).isEqualTo(SAMPLE.values());
            } catch (UnusableInputException refusal) {
                assertThat(refusal).hasMessageContaining("read.nii");
            }
        }
    }

    @Test
    void aDamagedHeaderGivesARefusalOrAUsableVolume() throws IOException {
        Random random = new Random(2);
        byte[][] originals = {bytesOf(SAMPLE, "sample.nii"), niftiTwo()};
        assertThat(read(originals[1]).grid().voxelCount()).isEqualTo(60);
        int rounds = 10_000;
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            try {
                assertUsable(read(damaged(originals[round % 2], random)), round);
            } catch (UnusableInputException refusal) {
                refused++;
            }
        }
        assertThat(refused).isBetween(rounds / 10, rounds * 9 / 10);
    }

    private static void assertUsable(Volume volume, int round) {
        Affine toWorld = volume.grid().toWorld();
        assertThat(IntStream.range(0, volume.values().length).allMatch(at -> Float.isFinite(volume.get(at))))
                .isTrue();
        assertThat(Geometries.distance(toWorld.then(toWorld.inverse()), Affine.IDENTITY))
                .as("round %d: %s", round, toWorld)
                .isLessThan(1e-3);
        assertThat(volume.grid().coarsestSpacingMm()).as("round %d", round).isLessThan(1e4);
    }

    private static byte[] damaged(byte[] original, Random random) {
        ByteBuffer bytes = ByteBuffer.wrap(original.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int headerSize = bytes.getInt(0);
        for (int edits = random.nextInt(1, 12); edits > 0; edits--) {
            int at = random.nextInt(headerSize);
            long whole = AWKWARD[random.nextInt(AWKWARD.length)];
            double real = AWKWARD_REALS[random.nextInt(AWKWARD_REALS.length)];
            switch (random.nextInt(5)) {
                case 0 -> bytes.put(at, (byte) random.nextInt());
                case 1 -> bytes.putShort(at & ~1, (short) whole);
                case 2 -> bytes.putLong(at & ~7, whole);
                case 3 -> bytes.putFloat(at & ~3, (float) real);
                default -> bytes.putDouble(at & ~7, real);
            }
        }
        return bytes.array();
    }

    private static byte[] niftiTwo() {
        ByteBuffer bytes = ByteBuffer.allocate(544 + 60).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(540)
                .put(new byte[] {'n', '+', '2', 0, 13, 10, 26, 10})
                .putShort((short) 2)
                .putShort((short) 8);
        bytes.putLong(3)
                .putLong(3)
                .putLong(4)
                .putLong(5)
                .putLong(168, 544)
                .putInt(344, 1)
                .putInt(348, 1);
        for (int axis = 0; axis < 3; axis++) {
            bytes.putDouble(112 + 8 * axis, 2).putDouble(400 + 40 * axis, 2);
        }
        return bytes.array();
    }

    @Test
    void aHeaderThatPromisesTooMuchIsRefused() {
        assertThatThrownBy(() ->
                        readEdited(header -> header.putShort(42, (short) 9000).putShort(44, (short) 9000)))
                .hasMessageContaining("above the limit");
        assertThatThrownBy(() -> readEdited(header -> header.putFloat(108, 1e30f)))
                .hasMessageContaining("cut short");
    }

    @Test
    void anSformWithoutNumbersGivesWayToTheQform() throws IOException {
        assertThat(readEdited(header -> header.putFloat(280, Float.NaN)).grid().coincidesWith(SAMPLE.grid()))
                .isTrue();
    }

    @Test
    void metresAndMicronsBecomeMillimetres() throws IOException {
        assertThat(readEdited(header -> header.put(123, (byte) 3)).grid().spacingMm(0))
                .isEqualTo(0.002);
        Volume inMetres = readEdited(header -> header.put(123, (byte) 1)
                .putFloat(280, 1 / 512f)
                .putFloat(300, 1 / 512f)
                .putFloat(320, 1 / 512f));
        assertThat(inMetres.grid().spacingMm(0)).isEqualTo(1000 / 512.0);
        assertThatThrownBy(() -> readEdited(header -> header.put(123, (byte) 1)))
                .hasMessageContaining("wrong unit");
    }
}
