package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.VR;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Needs;
import org.lesionnode.dicom.Scan.Layout;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** The kinds of samples and compression that the real scanners' series do not cover. dcmtk compresses. */
class EncodingsTest {
    static final Layout SQUARE = new Layout(new Vec3(1, 0, 0), new Vec3(0, 1, 0), 32, 32, 2, 1, 1, 1);
    /** Made with OpenJPEG: 32 x 32 signed 12-bit samples, -1700 in the left half and 1600 in the right. */
    static final byte[] SIGNED_JPEG_2000 = Base64.getMimeDecoder().decode("""
            /0//UQApAAAAAAAgAAAAIAAAAAAAAAAAAAAAIAAAACAAAAAAAAAAAAABiwEB/1IADAAAAAEABQQEAAH/XAATQGBoaHBoaHBoaHBo
            aHBoaHD/ZAAlAAFDcmVhdGVkIGJ5IE9wZW5KUEVHIHZlcnNpb24gMi41LjL/kAAKAAAAAABlAAH/k8/kCAebz/AGAAMdv8fyDgAI
            IHLuOYVPx/IaABcrn30dVXadao94yz/H8igAIW4H7Yfg9sntvmQfIHiHFAG4V/TH8iYANfI/q2cPtAMJCQ3EYR/LfBrQ3//Z
            """);

    private static final Layout ODD = new Layout(new Vec3(1, 0, 0), new Vec3(0, 1, 0), 61, 47, 3, 1, 1, 1);

    @TempDir
    Path folder;

    static Stream<String> losslessCompressors() {
        return Stream.of("dcmcrle", "dcmcjpeg +e1", "dcmcjpeg +e1 +fs 1 -ot", "dcmcjpls +el", "dcmcjpls +el +fs 1");
    }

    @ParameterizedTest
    @MethodSource("losslessCompressors")
    void signedSamplesSurviveCompression(String compressor) throws IOException {
        assertSurvives(noise(-2048, 2048).set("PixelRepresentation", "1"), compressor);
    }

    @ParameterizedTest
    @MethodSource("losslessCompressors")
    void allSixteenBitsSurviveCompression(String compressor) throws IOException {
        assertSurvives(noise(0, 65536).set("BitsStored", "16").set("HighBit", "15"), compressor);
    }

    @ParameterizedTest
    @MethodSource("losslessCompressors")
    void eightBitSamplesSurviveCompression(String compressor) throws IOException {
        assertSurvives(eightBit(noise(0, 65536)), compressor);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
    void everyPredictorOfJpegLosslessIsExact(int predictor) throws IOException {
        assertSurvives(noise(0, 65536).set("BitsStored", "16").set("HighBit", "15"), "dcmcjpeg +el +sv " + predictor);
    }

    @Test
    void aPointTransformOfJpegLosslessIsUndone() throws IOException {
        Random random = new Random(1);
        assertSurvives(new Scan(1, ODD, lps -> 4 * random.nextInt(1024)), "dcmcjpeg +el +pt 2");
    }

    @ParameterizedTest
    @CsvSource({"dcmcjpeg +ee, dcmdjpeg, 1", "dcmcjpeg +eb, dcmdjpeg, 1", "dcmcjpls +en, dcmdjpls, 0"})
    void lossyImagesDecodeAsInDcmtkAndCarryAWarning(String compressor, String decompressor, float tolerance)
            throws IOException {
        Path compressed =
                convert(Scan.flair(1, ODD).writeTo(folder.resolve("plain")), compressor, folder.resolve("compressed"));
        for (String file : List.of("1-0.dcm", "1-1.dcm", "1-2.dcm")) {
            assertThat(TransferSyntaxes.decodable())
                    .contains(InstanceIdentity.read(compressed.resolve(file)).transferSyntaxUid());
        }
        Volume expected = Images.readVolume(convert(compressed, decompressor, folder.resolve("decompressed")));
        float step = (float) Scan.read(compressed.resolve("1-0.dcm")).getDouble(Tag.RescaleSlope, 1);
        assertThat(Images.readVolume(compressed).values())
                .containsExactly(expected.values(), within(tolerance * step * 1.01f));
        assertThat(Study.read(compressed).choose().warnings())
                .singleElement()
                .asString()
                .contains("lossy");
    }

    @Test
    void signedSamplesAreExtendedAndUnusedBitsIgnored() {
        Volume volume = Images.readVolume(
                new Scan(1, ODD, lps -> 0x5FFB).set("PixelRepresentation", "1").writeTo(folder));
        assertThat(volume.values()).containsOnly(-5);
    }

    @Test
    void signedJpeg2000KeepsItsSign() {
        Volume volume = Images.readVolume(holding(SIGNED_JPEG_2000).writeTo(folder, UID.JPEG2000));
        assertThat(IntStream.range(0, 32).map(x -> (int) volume.get(x, 9, 1)).toArray())
                .isEqualTo(
                        IntStream.range(0, 32).map(x -> x < 16 ? -1700 : 1600).toArray());
    }

    @Test
    void jpegLosslessIsExactEvenWhenLabelledAsLossyJpeg() throws IOException {
        Path plain = Scan.flair(1, ODD).enhanced().writeTo(folder.resolve("plain"));
        Scan mislabelled = Scan.flair(1);
        mislabelled.images.clear();
        mislabelled.images.add(Scan.read(
                convert(plain, "dcmcjpeg +e1", folder.resolve("compressed")).resolve("1-0.dcm")));
        GeometryTest.assertIsTheRamp(
                Images.readVolume(mislabelled.writeTo(folder.resolve("mislabelled"), UID.JPEGExtended24)));
    }

    @Test
    void aCompressedImageThatIsCutShortIsRefusedNotMadeUp() {
        assertRefused(
                holding(Arrays.copyOf(SIGNED_JPEG_2000, SIGNED_JPEG_2000.length - 20)), UID.JPEG2000, "is cut short");
    }

    @Test
    void aJpeg2000TileOfImpossibleLengthIsRefused() {
        byte[] stream = SIGNED_JPEG_2000.clone();
        int startOfTile = HexFormat.of().formatHex(stream).indexOf("ff90000a") / 2;
        stream[startOfTile + 6] = (byte) 0xFF;
        assertRefused(holding(stream), UID.JPEG2000, "compressed image is damaged");
    }

    @Test
    void aCompressedImageOfAnotherSizeIsRefused() {
        assertRefused(holding(SIGNED_JPEG_2000).set("Rows", "16"), UID.JPEG2000, "its header says 32 x 16");
    }

    @Test
    void whatCannotBeDecodedIsNeitherOfferedNorRead() {
        String highThroughputJpeg2000 = "1.2.840.10008.1.2.4.201";
        assertThat(TransferSyntaxes.decodable()).doesNotContain(highThroughputJpeg2000);
        assertRefused(holding(SIGNED_JPEG_2000), highThroughputJpeg2000, highThroughputJpeg2000 + " cannot be decoded");
    }

    @Test
    void colourIsRefusedByName() {
        assertRefused(
                Scan.flair(1).set("PhotometricInterpretation", "PALETTE COLOR"), UID.ExplicitVRLittleEndian, "colour");
    }

    static Scan holding(byte[] stream) {
        return Scan.flair(1, SQUARE).set("PixelRepresentation", "1").each(image -> {
            var fragments = image.newFragments(Tag.PixelData, VR.OB, 2);
            fragments.add(new byte[0]);
            fragments.add(stream);
        });
    }

    static Path convert(Path from, String command, Path to) throws IOException {
        List<String> words = List.of(command.split(" ", -1));
        Files.createDirectories(to);
        try (Stream<Path> files = Files.list(from)) {
            files.forEach(file -> Peers.run(
                    Needs.program(words.get(0)),
                    Stream.concat(words.stream().skip(1), Stream.of(file, to.resolve(file.getFileName())))
                            .toArray()));
        }
        return to;
    }

    private static Scan noise(int from, int to) {
        Random random = new Random(1);
        return new Scan(1, ODD, lps -> lps.y() > 15 ? from : random.nextInt(from, to));
    }

    private static Scan eightBit(Scan scan) {
        return scan.set("BitsAllocated", "8")
                .set("BitsStored", "8")
                .set("HighBit", "7")
                .set("Columns", "" + 2 * ODD.columns());
    }

    private void assertSurvives(Scan scan, String compressor) throws IOException {
        Path plain = scan.enhanced().writeTo(folder.resolve("plain"));
        Path compressed = convert(plain, compressor, folder.resolve("compressed"));
        assertThat(Images.readVolume(compressed).values())
                .isEqualTo(Images.readVolume(plain).values());
    }

    private void assertRefused(Scan scan, String transferSyntax, String cause) {
        scan.writeTo(folder, transferSyntax);
        assertThatThrownBy(() -> Images.readVolume(folder))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }
}
