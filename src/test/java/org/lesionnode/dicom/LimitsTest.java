package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.volume.UnusableInputException;

/** Each test puts bytes of its own before the pixel data of a sound image. */
class LimitsTest {
    private static final int UNDEFINED = -1;
    private static final int PRIVATE_TAG = 0x00411001;
    private static final byte[] END_OF_ITEM = item(Tag.ItemDelimitationItem, 0);
    private static final byte[] END_OF_SEQUENCE = item(Tag.SequenceDelimitationItem, 0);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"OV", "SV", "UV"})
    void valueRepresentationsThatTheToolkitLacksArePassedOver(String vr) throws IOException {
        Path file = insert(join(element(PRIVATE_TAG, vr, 8), new byte[8], element(0x7FE00001, vr, 16), new byte[16]));
        assertThat(InstanceIdentity.read(file).seriesInstanceUid()).isEqualTo("2.25.31");
        GeometryTest.assertIsTheRamp(Images.readVolume(folder));
    }

    @Test
    void nestingUpToTheLimitIsRead() throws IOException {
        insert(nested(Tag.ContentSequence, 32));
        GeometryTest.assertIsTheRamp(Images.readVolume(folder));
    }

    @ParameterizedTest
    @ValueSource(ints = {Tag.ContentSequence, PRIVATE_TAG})
    void deepNestingIsRefusedBeforeTheStackOverflows(int tag) throws IOException {
        assertRefusedAtIntakeAndLater(insert(nested(tag, 50_000)), "nested more than 32 deep");
    }

    @Test
    void aLengthOfFourGigabytesIsRefusedAtOnce() throws IOException {
        assertRefusedAtIntakeAndLater(insert(element(Tag.EncapsulatedDocument, "OB", -2)), "larger than 2 GiB");
    }

    @Test
    void aLengthBeyondTheEndOfTheFileIsNoticed() throws IOException {
        assertRefusedAtIntakeAndLater(insert(element(Tag.EncapsulatedDocument, "OB", 1 << 30)), "cut short");
    }

    @Test
    void pixelDataAboveTheLimitIsRefusedBeforeItIsRead() throws IOException {
        insert(element(Tag.PixelData, "OW", 600 << 20));
        assertThatThrownBy(() -> Images.readVolume(folder)).hasMessageContaining("above the limit of 512 MiB");
    }

    @Test
    void aSmallFileThatInflatesBeyondTheLimitIsRefused() throws IOException {
        byte[] megabyte = join(element(PRIVATE_TAG, "OB", 1 << 20), new byte[1 << 20]);
        Path file = deflated(new byte[0], megabyte, 2100);
        assertThat(Files.size(file)).isLessThan(5 << 20);
        assertThatThrownBy(() -> InstanceIdentity.read(file)).hasMessageContaining("larger than 2 GiB");
    }

    @Test
    void millionsOfEmptyItemsAreRefusedBeforeTheyFillTheMemory() throws IOException {
        Path file = deflated(element(Tag.ContentSequence, "SQ", UNDEFINED), repeated(item(Tag.Item, 0), 100_000), 110);
        assertThatThrownBy(() -> InstanceIdentity.read(file)).hasMessageContaining("more than 10 million elements");
        assertThatThrownBy(() -> Study.read(file)).hasMessageContaining("header needs more than");
    }

    @Test
    void intakeNoticesPixelDataThatIsCutShort() throws IOException {
        Path file = Scan.flair(1).writeTo(folder).resolve("1-0.dcm");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 1));
        assertThatThrownBy(() -> InstanceIdentity.read(file)).hasMessageContaining("cut short");
    }

    @Test
    void intakeNamesAMissingUid() {
        Path file = Scan.flair(1).set("StudyInstanceUID").writeTo(folder).resolve("1-0.dcm");
        assertThatThrownBy(() -> InstanceIdentity.read(file)).hasMessageContaining("Study Instance UID is missing");
    }

    private void assertRefusedAtIntakeAndLater(Path file, String cause) {
        assertThatThrownBy(() -> InstanceIdentity.read(file))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
        assertThatThrownBy(() -> Images.readVolume(folder))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }

    private Path insert(byte[] bytes) throws IOException {
        Path file = Scan.flair(1).writeTo(folder).resolve("1-0.dcm");
        byte[] sound = Files.readAllBytes(file);
        int pixelsAt = sound.length - 12 - 2 * Scan.Layout.AXIAL.rows() * Scan.Layout.AXIAL.columns();
        return Files.write(
                file, join(Arrays.copyOf(sound, pixelsAt), bytes, Arrays.copyOfRange(sound, pixelsAt, sound.length)));
    }

    // A flushed block from a fresh deflater stands alone, so one compression serves for all its repeats.
    private Path deflated(byte[] opening, byte[] block, int repeats) throws IOException {
        Path file = Scan.flair(1)
                .writeTo(folder, UID.DeflatedExplicitVRLittleEndian)
                .resolve("1-0.dcm");
        byte[] sound = Files.readAllBytes(file);
        int metaEnd =
                144 + ByteBuffer.wrap(sound).order(ByteOrder.LITTLE_ENDIAN).getInt(140);
        return Files.write(
                file, join(Arrays.copyOf(sound, metaEnd), deflate(opening), repeated(deflate(block), repeats)));
    }

    private static byte[] deflate(byte[] bytes) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out =
                new DeflaterOutputStream(compressed, new Deflater(Deflater.BEST_COMPRESSION, true), true)) {
            out.write(bytes);
            out.flush();
            return compressed.toByteArray();
        }
    }

    private static byte[] nested(int tag, int depth) {
        return join(
                repeated(join(element(tag, "SQ", UNDEFINED), item(Tag.Item, UNDEFINED)), depth),
                repeated(join(END_OF_ITEM, END_OF_SEQUENCE), depth));
    }

    private static byte[] element(int tag, String vr, int length) {
        return header(tag, 12)
                .put(vr.getBytes(StandardCharsets.US_ASCII))
                .putShort((short) 0)
                .putInt(length)
                .array();
    }

    private static byte[] item(int tag, int length) {
        return header(tag, 8).putInt(length).array();
    }

    private static ByteBuffer header(int tag, int size) {
        return ByteBuffer.allocate(size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) (tag >>> 16))
                .putShort((short) tag);
    }

    private static byte[] repeated(byte[] bytes, int times) {
        byte[][] parts = new byte[times][];
        Arrays.fill(parts, bytes);
        return join(parts);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
