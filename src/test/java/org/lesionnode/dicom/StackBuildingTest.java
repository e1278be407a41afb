package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.VR;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.dicom.Scan.Layout;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Examinations as scanners, viewers and anonymisers leave them. */
class StackBuildingTest {
    private static final Layout SAGITTAL = Layout.AXIAL.turnedTo(new Vec3(0, 1, 0), new Vec3(0, 0, -1));

    @TempDir
    Path folder;

    static Stream<Arguments> untidyFlairs() {
        Scan planning = Scan.flair(4, SAGITTAL.withSlices(1, 1));
        return Stream.of(
                Arguments.of("a planning image", Scan.flair(3).and(planning)),
                Arguments.of(
                        "an image without a position",
                        Scan.flair(3)
                                .and(Scan.flair(4, Layout.AXIAL.withSlices(1, 1))
                                        .each(image -> image.remove(Tag.ImagePositionPatient)))),
                Arguments.of("exported twice", Scan.flair(3).and(Scan.flair(4))),
                Arguments.of("GE's phase", component("GE MEDICAL SYSTEMS", 0x0043102F, new byte[] {1, 0})),
                Arguments.of(
                        "Philips's phase", component("Philips", 0x20051011, "P ".getBytes(StandardCharsets.US_ASCII))),
                Arguments.of(
                        "Siemens's real part",
                        component("SIEMENS", 0x00511016, "p2 R/DIS2D".getBytes(StandardCharsets.US_ASCII))),
                Arguments.of(
                        "a UID for each slice",
                        Scan.flair(3)
                                .each(image -> Scan.set(
                                        image, "SeriesInstanceUID", image.getString(Tag.SOPInstanceUID) + ".1"))),
                Arguments.of("a UID and a number for each slice", Scan.flair(3).each(image -> {
                    Scan.set(image, "SeriesInstanceUID", image.getString(Tag.SOPInstanceUID) + ".1");
                    Scan.set(image, "SeriesNumber", image.getString(Tag.InstanceNumber));
                })),
                Arguments.of("interleaved halves", halves()),
                Arguments.of(
                        "a filler for the second inversion",
                        Scan.flair(3)
                                .enhanced()
                                .set("InversionTimes", "2500", "1.7976931348623157E308")
                                .each(image -> image.getNestedDataset(Tag.SharedFunctionalGroupsSequence)
                                        .remove(Tag.MRModifierSequence))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("untidyFlairs")
    void theWholeStackIsAnalysedAndConverted(String what, Scan scan) {
        scan.writeTo(folder);

        for (Volume volume : List.of(Study.read(folder).choose().visit().flair(), Images.readVolume(folder))) {
            assertThat(volume.grid().nz()).as(what).isEqualTo(7);
            GeometryTest.assertIsTheRamp(volume);
        }
    }

    @Test
    void droppedCopiesAreExplained() {
        assertThat(study(Scan.flair(3).and(Scan.flair(4))).verdicts().get(0).reason())
                .endsWith("7 images repeat a slice, and are left out");
    }

    @Test
    void resultsOfAJoinedStackReferToBothSeriesAndWarn() throws IOException {
        ChosenSeries chosen = Study.read(halves().writeTo(folder)).choose();
        Volume flair = chosen.visit().flair();

        List<Path> results = Results.write(
                chosen, Spots.findings(flair.above(2100), blob -> Location.SUBCORTICAL), folder.resolve("out"));

        assertThat(chosen.warnings()).singleElement().asString().contains("joined from several series");
        assertThat(Scan.read(results.get(0)).getSequence(Tag.ReferencedSeriesSequence))
                .extracting(series ->
                        series.getSequence(Tag.ReferencedInstanceSequence).size())
                .containsExactly(4, 3);
    }

    @Test
    void halfOfAnInterleavedStackWarnsOfItsGaps() {
        assertThat(study(Scan.flair(3).without(5).without(3).without(1))
                        .choose()
                        .warnings())
                .singleElement()
                .asString()
                .contains("slices may be missing");
    }

    @Test
    void aRepeatThatLiesBetweenTheFirstScansSlicesIsNotJoined() {
        assertThat(study(Scan.flair(3), Scan.flair(4).each(image -> Scan.shift(image, 0, 0, 1.5)))
                        .choose()
                        .files())
                .hasSize(7);
    }

    @ParameterizedTest(name = "in one object: {0}")
    @ValueSource(booleans = {false, true})
    void theFirstEchoIsTheT1(boolean enhanced) {
        Scan later = new Scan(1, Layout.AXIAL, lps -> Scan.ramp(lps) / 2)
                .set("ScanningSequence", "GR", "IR")
                .timing(2300, 5, 900, 9);
        Scan echoes = Scan.t1(2).and(later);
        Path t1 = (enhanced ? echoes.enhanced() : echoes).writeTo(folder.resolve("t1"));
        Path flair = Scan.flair(3).writeTo(folder.resolve("flair"));

        GeometryTest.assertIsTheRamp(Study.read(folder).choose().visit().t1());
        GeometryTest.assertIsTheRamp(
                ChosenSeries.named(flair, t1, null).orElseThrow().visit().t1());
    }

    @Test
    void twoDifferentScansAtOnePlaceNeedAHeaderThatTellsThemApart() {
        Scan repeat = new Scan(4, Layout.AXIAL, lps -> Scan.ramp(lps) + 9);
        Scan both = Scan.flair(3).and(repeat);
        assertThatThrownBy(study(both)::choose).hasMessageContaining("repeated position");

        repeat.set("AcquisitionNumber", "2");
        assertThat(study(both).choose().files()).hasSize(7);
    }

    static Stream<Arguments> worseTwins() {
        return Stream.of(
                Arguments.of("too few grey levels", new Scan(9, Layout.AXIAL, lps -> lps.x() > 0 ? 1000 : 0)),
                Arguments.of(
                        "cannot be decoded",
                        Scan.flair(9).each(image -> image.setBytes(Tag.PixelData, VR.OW, new byte[2]))),
                Arguments.of(
                        "corrected for distortion",
                        Scan.flair(9).set("ImageType", "ORIGINAL", "PRIMARY", "M", "NORM", "ND")),
                Arguments.of("is not synthetic", Scan.flair(9).set("SeriesDescription", "SyMRI T2 FLAIR")),
                Arguments.of("without contrast", Scan.flair(9).set("SeriesDescription", "FLAIRpost")));
    }

    @ParameterizedTest
    @MethodSource("worseTwins")
    void aLaterTwinThatIsWorseIsPassedOver(String reason, Scan twin) {
        List<SeriesVerdict> verdicts = study(Scan.flair(3), twin).verdicts();

        assertThat(verdicts).extracting(SeriesVerdict::chosen).containsExactly(true, false);
        assertThat(verdicts.get(1).reason()).contains(reason);
    }

    @Test
    void aSyntheticFlairAndAT1NamedAsEnhancedCarryWarnings() {
        assertThat(study(
                                Scan.flair(3).set("ImageType", "DERIVED", "PRIMARY", "T2FLAIR", "SYNTHETIC"),
                                Scan.t1(2).set("SeriesDescription", "T1CE"))
                        .choose()
                        .warnings())
                .satisfiesExactly(
                        flair -> assertThat(flair).contains("computed, not acquired"),
                        t1 -> assertThat(t1).contains("contrast-enhanced"));
    }

    @Test
    void aT1ThatCannotBeDecodedIsLeftOutWithAWarning() {
        ChosenSeries chosen = study(
                        Scan.flair(3), Scan.t1(2).at(0, image -> image.setBytes(Tag.PixelData, VR.OW, new byte[2])))
                .choose();

        List<String> warnings = chosen.withFallback(
                StageListener.SILENT, (used, visit) -> visit.t1() == null ? used.warnings() : List.of());

        assertThat(warnings).singleElement().asString().contains("The T1 (series 2) was not used", "fewer pixels");
    }

    @Test
    void anObjectThatIsNoImageNeedsNoPatientId() {
        Scan note = Scan.flair(8, Layout.AXIAL.withSlices(1, 1))
                .set("Modality", "PR")
                .set("PatientID", "")
                .each(image -> image.remove(Tag.Rows));

        assertThat(study(Scan.flair(3), note).choose().files()).hasSize(7);
    }

    @Test
    void aDicomdirStandsForItsFolderAndAZipFileIsToBeUnpacked() throws IOException {
        Path zip = Files.writeString(folder.resolve("study.zip"), "PK");
        for (Path given : List.of(zip, folder)) {
            assertThatThrownBy(() -> Study.read(given)).hasMessageContaining("unpack it");
        }
        Scan.flair(3).writeTo(folder.resolve("IMAGES"));

        assertThat(Study.read(Files.createFile(folder.resolve("DICOMDIR")))
                        .choose()
                        .files())
                .hasSize(7);
    }

    @ParameterizedTest
    @CsvSource({
        "'', ISO-8859-1, Pr\u00FCfling^J\u00F6rg",
        "'', UTF-8, \u0141ukasz",
        "ISO_IR 203, ISO-8859-15, \u0152uvre^\u0160imon",
        "ISO_IR 144, ISO-8859-5, \u0418\u0432\u0430\u043D"
    })
    void aNameIsReadInItsCharacterSet(String declared, Charset charset, String name) {
        Scan scan = declared.isEmpty() ? Scan.flair(3) : Scan.flair(3).set("SpecificCharacterSet", declared);
        scan.each(image -> image.setBytes(Tag.PatientName, VR.PN, name.getBytes(charset)))
                .writeTo(folder);

        assertThat(Examination.read(folder.resolve("3-0.dcm")).patient().name()).isEqualTo(name);
    }

    private static Scan halves() {
        return Scan.flair(3).each(image -> {
            boolean even = image.getInt(Tag.InstanceNumber, 0) % 2 == 0;
            Scan.set(image, "SeriesDescription", even ? "flair even" : "flair odd");
            Scan.set(image, "SeriesNumber", even ? "4" : "3");
            Scan.set(image, "SeriesInstanceUID", even ? "2.25.34" : "2.25.33");
        });
    }

    private static Scan component(String vendor, int tag, byte[] value) {
        Scan other = new Scan(0, Layout.AXIAL, lps -> 5).each(image -> image.setBytes(tag, VR.UN, value));
        return Scan.flair(3).and(other).set("Manufacturer", vendor);
    }

    private Study study(Scan... scans) {
        Stream.of(scans).forEach(scan -> scan.writeTo(folder));
        return Study.read(folder);
    }
}
