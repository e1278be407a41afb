package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Needs;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.Shipped;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.anatomy.SimulatedUni;
import org.lesionnode.dicom.PeerReading;
import org.lesionnode.dicom.Peers;
import org.lesionnode.dicom.Relabel;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** From storescu to Orthanc, through a node that uses the multi-branch pack, and the cortical one for an MP2RAGE. */
class OtherPacksTest {
    private static final SimulatedPatient PATIENT = Shipped.PATIENT;
    private static final Map<String, String> T2 = Map.of(
            "SeriesDescription", "t2_tse",
            "SeriesNumber", "4",
            "ScanningSequence", "SE",
            "RepetitionTime", "5000",
            "EchoTime", "100",
            "InversionTime", "0");
    private static final Map<String, String> UNI =
            Map.of("SeriesDescription", "t1_mp2rage_UNI_Images", "RepetitionTime", "5000", "InversionTime", "700");

    @TempDir
    static Path root;

    private static NodeAndOrthanc served;

    @TempDir
    Path folder;

    @BeforeAll
    static void startThePacsAndTheNode() throws IOException {
        Needs.python("highdicom", "nibabel");
        Path config = Files.writeString(
                root.resolve("node.yaml"),
                "analysis: {model: multibranch, mp2rage-model: cortical}\npacs: {outputs: [seg, sr]}");
        served = new NodeAndOrthanc(root, "--config", config);
    }

    @AfterAll
    static void stopThem() {
        if (served != null) {
            served.close();
        }
    }

    @Test
    void theMultibranchPackGetsTheT2() throws IOException {
        Volume t1 = PATIENT.t1();
        Volume t2 = Volume.of(t1.grid(), at -> t1.get(at) < 60 ? t1.get(at) : Math.max(200, 1300 - 1.3 * t1.get(at)));
        SimulatedStudy.write(PATIENT.flair(), t1, folder.resolve("source"), "WITH-T2");
        SimulatedStudy.write(PATIENT.flair(), t2, folder.resolve("other"), "WITH-T2");
        Relabel.all(filesIn(Files.move(folder.resolve("other/t1"), folder.resolve("source/t2"))), T2);

        assertThat(roundTrip()).contains("multibranch", "FLAIR, T1, T2").doesNotContain("simulation only");
        assertThat(Shipped.dice(marked(), PATIENT.lesions())).isGreaterThan(0.6);
    }

    @Test
    void theCorticalPackGetsTheMp2rageAndSaysHowItWasTested() throws IOException {
        Vec3 centre = onTheCortexBorderNear(new Vec3(38, 22, 32));
        Volume flair = withSpot(PATIENT.flair(), centre, 700);
        Volume uni = SimulatedUni.of(withSpot(PATIENT.t1(), centre, 340));
        SimulatedStudy.write(flair, uni, folder.resolve("source"), "WITH-MP2RAGE");
        Relabel.all(filesIn(folder.resolve("source/t1")), UNI);

        assertThat(roundTrip()).containsIgnoringCase("leukocortical").contains("tested on simulation only");
        Mask marked = marked();
        assertThat(Shipped.dice(marked, PATIENT.lesions())).isGreaterThan(0.6);
        assertThat(marked.voxels()).anyMatch(at -> flair.grid().position(at).distanceTo(centre) < 2);
    }

    /** Returns the SR's text. */
    private String roundTrip() throws IOException {
        String study = served.send(folder.resolve("source"));
        Path report = Files.copy(served.awaitResult("SR", study), folder.resolve("sr.dcm"));
        Peers.assertValid(report, "ComprehensiveSR");
        Peers.assertValid(Files.copy(served.awaitResult("SEG", study), folder.resolve("seg.dcm")), "Segmentation");
        return Files.readString(report, StandardCharsets.ISO_8859_1);
    }

    private Mask marked() throws IOException {
        PeerReading reading = PeerReading.of(List.of(folder)).get(0);
        Grid grid = PATIENT.flair().grid();
        return Mask.ofVoxels(
                grid,
                List.of(Location.values()).stream()
                        .flatMap(location -> reading.pointsOfAllReaders(location).stream())
                        .map(grid.toWorld().inverse()::apply)
                        .mapToInt(at -> grid.index(
                                (int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z())))
                        .distinct());
    }

    private static Vec3 onTheCortexBorderNear(Vec3 mni) {
        Atlas atlas = Shipped.ATLAS;
        Mask border = Mask.of(
                atlas.grid(), at -> atlas.grey().get(at) > 0.45 && atlas.white().get(at) > 0.45);
        return SimulatedPatient.POSE.apply(border.voxels()
                .mapToObj(atlas.grid()::position)
                .min(Comparator.comparingDouble(mni::distanceTo))
                .orElseThrow());
    }

    private static Volume withSpot(Volume image, Vec3 centre, double level) {
        return Volume.of(
                image.grid(), at -> image.grid().position(at).distanceTo(centre) < 2.6 ? level : image.get(at));
    }

    private static List<Path> filesIn(Path series) throws IOException {
        try (var files = Files.list(series)) {
            return files.toList();
        }
    }
}
