package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.VR;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.Needs;
import org.lesionnode.dicom.Results.EmptyFrames;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Every series here has non-square pixels, an odd width, and a frame that is no whole number of bytes. */
class ResultsInPeersTest {
    private static final Vec3 LEFT = new Vec3(1, 0, 0);
    private static final Vec3 BACK = new Vec3(0, 1, 0);
    private static final Vec3 DOWN = new Vec3(0, 0, -1);
    private static final String SPARSE = "oblique, without empty frames";
    private static final String HEALTHY = "no lesions";

    record Name(String text, String hex, String characterSet) {
        Scan on(Scan scan) {
            return scan.set("SpecificCharacterSet", characterSet.split("\\\\", -1))
                    .each(image -> image.setBytes(
                            Tag.PatientName, VR.PN, HexFormat.of().parseHex(hex)));
        }
    }

    private static final List<Name> NAMES = List.of(
            new Name("Größe^Zoé", "4772f6df655e5a6fe920", "ISO_IR 100"),
            new Name("Žák^Ян", "c5bdc3a16b5ed0afd0bd", "ISO_IR 192"),
            new Name("Li=李^明", "4c693dc0ee5ec3f7", "GB18030"),
            new Name("Ya=山^田", "59613d1b24423b331b28425e1b244245441b2842", "\\ISO 2022 IR 87"),
            new Name("Ho=홍", "486f3d1b242943c8ab20", "\\ISO 2022 IR 149"));

    @TempDir
    static Path root;

    private static final Map<String, Findings> FINDINGS = new LinkedHashMap<>();
    private static final Map<String, PeerReading> READINGS = new HashMap<>();

    static Map<String, Scan> orientations() {
        Affine turn = Affine.rotation(new Vec3(0.3, -0.25, 0.4));
        Scan.Layout oblique = Spots.LAYOUT.turnedTo(turn.apply(LEFT), turn.apply(BACK));
        Map<String, Scan> scans = new LinkedHashMap<>();
        scans.put("axial", Spots.scan(Spots.LAYOUT));
        scans.put("sagittal", Spots.scan(Spots.LAYOUT.turnedTo(BACK, DOWN)));
        scans.put("coronal", Spots.scan(Spots.LAYOUT.turnedTo(LEFT, DOWN)));
        scans.put("oblique", Spots.scan(oblique));
        scans.put(
                "sagittal, slices reversed",
                Spots.scan(Spots.LAYOUT.turnedTo(BACK, DOWN).withSlices(19, -2.5)));
        scans.put("axial, rows reversed", Spots.scan(Spots.LAYOUT.turnedTo(LEFT.times(-1), BACK)));
        scans.put("axial, columns reversed", Spots.scan(Spots.LAYOUT.turnedTo(LEFT, BACK.times(-1))));
        scans.put("enhanced, frames shuffled", Spots.scan(oblique).enhanced());
        scans.put(SPARSE, Spots.scan(oblique));
        return scans;
    }

    static Stream<String> series() {
        return orientations().keySet().stream();
    }

    static Stream<Name> names() {
        return NAMES.stream();
    }

    @BeforeAll
    static void writeResultsAndHaveThemRead() throws IOException {
        Map<String, Scan> scans = orientations();
        scans.put(HEALTHY, new Scan(3, Spots.LAYOUT, lps -> 10));
        for (Name name : NAMES) {
            scans.put(name.hex(), name.on(Spots.scan(Spots.LAYOUT)));
        }
        for (String name : scans.keySet()) {
            ChosenSeries chosen = Study.read(
                            scans.get(name).writeTo(root.resolve(name).resolve("source")))
                    .choose();
            FINDINGS.put(name, Spots.find(chosen.visit().flair(), "The head is turned by 40°."));
            Results.write(
                    chosen,
                    FINDINGS.get(name),
                    root.resolve(name),
                    name.equals(SPARSE) ? EmptyFrames.OMIT : EmptyFrames.KEEP);
        }
        var readings = PeerReading.of(scans.keySet().stream().map(root::resolve).toList())
                .iterator();
        scans.keySet().forEach(name -> READINGS.put(name, readings.next()));
    }

    @ParameterizedTest
    @MethodSource("series")
    void aLesionOnTheLeftComesBackOnTheLeft(String name) {
        PeerReading reading = READINGS.get(name);
        assertThat(reading.pointsOfAllReaders(Location.PERIVENTRICULAR))
                .hasSizeGreaterThan(300)
                .allMatch(point -> Scan.lps(point).distanceTo(Spots.LARGE_ON_THE_LEFT) < 5.01);
        assertThat(Scan.lps(reading.marker(1)).distanceTo(Spots.LARGE_ON_THE_LEFT))
                .isLessThan(3);
        assertThat(reading.side(1)).isEqualTo("Left");
        assertThat(Scan.lps(reading.marker(2)).distanceTo(Spots.SMALL_ON_THE_RIGHT))
                .isLessThan(3);
        assertThat(reading.side(2)).isEqualTo("Right");
    }

    @ParameterizedTest
    @MethodSource("series")
    void highdicomAndDcmqiReadExactlyTheVoxelsAndTheirVolumes(String name) {
        READINGS.get(name).assertSegmentationHolds(FINDINGS.get(name).locationLabels());
        READINGS.get(name).assertReportMeasures(FINDINGS.get(name).locationLabels());
        assertThat(READINGS.get(name).number("Lesion 1", "Long axis")).isBetween(9.0, 11.2);
    }

    @Test
    void theComparisonNoticesAMirroredMask() {
        Volume labels = FINDINGS.get("axial").locationLabels();
        Grid grid = labels.grid();
        Volume mirrored = Volume.of(grid, at -> labels.get(grid.nx() - 1 - grid.x(at), grid.y(at), grid.z(at)));
        assertThatThrownBy(() -> READINGS.get("axial").assertSegmentationHolds(mirrored))
                .isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> READINGS.get("axial").assertReportMeasures(mirrored))
                .isInstanceOf(AssertionError.class);
    }

    @ParameterizedTest
    @MethodSource("series")
    void dciodvfyFindsNoError(String name) {
        Peers.assertValid(root.resolve(name).resolve("seg.dcm"), "Segmentation");
        Peers.assertValid(root.resolve(name).resolve("sr.dcm"), "ComprehensiveSR");
    }

    @Test
    void dcmtkReadsTheReportWithoutComplaint() {
        assertThat(Peers.run(Needs.program("dsrdump"), "+Pl", root.resolve("axial/sr.dcm"))
                        .lines())
                .noneMatch(line -> line.matches("[WE]: .*"))
                .anyMatch(line -> line.contains("The head is turned by 40 degrees."));
    }

    @Test
    void noLesionsGivesAValidReportOfZero() {
        Peers.assertValid(root.resolve(HEALTHY).resolve("sr.dcm"), "ComprehensiveSR");
        assertThat(READINGS.get(HEALTHY).number("All lesions", "Number of lesions"))
                .isZero();
        READINGS.get(HEALTHY).assertReportMeasures(FINDINGS.get(HEALTHY).locationLabels());
    }

    @Test
    void aRefusalIsAValidReport() throws IOException {
        Study study = Study.read(root.resolve("axial/source"));
        Peers.assertValid(Results.writeRefusal(study, "No head was found.", root), "ComprehensiveSR");
    }

    @ParameterizedTest
    @MethodSource("names")
    void aPatientsNameSurvivesInItsCharacterSet(Name name) {
        assertThat(READINGS.get(name.hex())
                        .json()
                        .get("patientNames")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsExactly(name.text(), name.text());
    }
}
