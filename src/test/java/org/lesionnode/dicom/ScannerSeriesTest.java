package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.Needs;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Files that real scanners wrote. */
public class ScannerSeriesTest {
    @TempDir
    Path folder;

    static List<String> volumes() throws IOException {
        try (Stream<Path> series = Files.list(Needs.shared("data/dicom/volumes"))) {
            return series.map(path -> path.getFileName().toString()).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("volumes")
    void aSeriesConvertsToItsExpectedVoxelsAndGeometry(String name) throws IOException {
        Path series = Peers.unpack("volumes/" + name, folder.resolve("dicom"));
        Path expected = Needs.shared("data/dicom/volumes/" + name).resolve("expected.nii.gz");
        if (!Files.exists(expected)) {
            Peers.run(
                    Needs.program("dcm2niix"), "-g", "i", "-p", "n", "-z", "n", "-f", "expected", "-o", folder, series);
            expected = folder.resolve("expected.nii");
        }
        assertSameInTheWorld(Images.readVolume(series), Nifti.read(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "canon-diffusion, diffusion",
        "ge-localizer, localizer",
        "philips-mixed-orientation, T2-weighted",
        "siemens-dual-echo, proton-density",
        "siemens-epi-mosaic, echo-planar",
        "ge-t1-of-a-fruit, no FLAIR"
    })
    void whatIsNoBrainFlairIsRefusedWithItsCause(String name, String cause) throws IOException {
        Study study = Study.read(Peers.unpack("not-usable/" + name, folder));
        assertThatThrownBy(study::choose)
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "canon-diffusion, repeated position",
        "ge-localizer, mixed orientations",
        "philips-mixed-orientation, mixed orientations",
        "siemens-dual-echo, 2 echoes",
        "siemens-epi-mosaic, mosaic"
    })
    void whatIsNotOneVolumeDoesNotConvert(String name, String cause) throws IOException {
        Peers.unpack("not-usable/" + name, folder);
        assertThatThrownBy(() -> Images.readVolume(folder))
                .isInstanceOf(UnusableInputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"siemens-xa-enhanced-t1", "philips-enhanced", "philips-enhanced-rescaled", "siemens-decubitus"})
    void aT1IsRecognisedFromItsTiming(String name) throws IOException {
        assertThat(Study.read(Peers.unpack("volumes/" + name, folder)).verdicts())
                .filteredOn(series -> series.images() > 0)
                .singleElement()
                .matches(series ->
                        series.weighting() == Weighting.T1 && series.reason().contains("(TR "));
    }

    @Test
    void peersReadResultsThatReferToRealScannersFiles() throws IOException {
        List<Path> cases = Stream.of(
                        "hitachi-oblique-iso2022", "philips-enhanced", "siemens-enhanced", "big-endian", "ge-sagittal")
                .map(folder::resolve)
                .toList();
        List<Volume> labels = new ArrayList<>();
        for (Path each : cases) {
            Path source = Peers.unpack("volumes/" + each.getFileName(), each.resolve("source"));
            ChosenSeries chosen = Study.read(source, SelectionRules.parse(List.of("flair if Modality is MR")))
                    .choose();
            Grid grid = chosen.visit().flair().grid();
            Vec3 spot = grid.toWorld().apply(grid.nx() * 0.3, grid.ny() * 0.6, 1);
            Findings findings = Spots.findings(
                    Mask.of(grid, at -> grid.position(at).distanceTo(spot) < 9), blob -> Location.JUXTACORTICAL);
            Results.write(chosen, findings, each);
            labels.add(findings.locationLabels());
        }
        List<PeerReading> readings = PeerReading.of(cases);
        for (int at = 0; at < cases.size(); at++) {
            readings.get(at).assertSegmentationHolds(labels.get(at));
            readings.get(at).assertReportMeasures(labels.get(at));
        }
    }

    /** The axes may come in another order, but each voxel must have its twin: at the same place, of the same value. */
    public static void assertSameInTheWorld(Volume actual, Volume expected) {
        Grid grid = actual.grid();
        assertThat(grid.voxelCount()).isEqualTo(expected.grid().voxelCount());
        Affine toExpected = grid.toWorld().then(expected.grid().toWorld().inverse());
        double farthestMm = 0;
        double worstError = 0;
        for (int at = 0; at < grid.voxelCount(); at++) {
            Vec3 there = toExpected.apply(grid.x(at), grid.y(at), grid.z(at));
            int twin = expected.grid()
                    .index((int) Math.round(there.x()), (int) Math.round(there.y()), (int) Math.round(there.z()));
            farthestMm = Math.max(farthestMm, expected.grid().position(twin).distanceTo(grid.position(at)));
            worstError = Math.max(
                    worstError,
                    Math.abs(actual.get(at) - expected.get(twin)) / Math.max(1, Math.abs(expected.get(twin))));
        }
        // One expected file has 2.0001 mm between its 96 slices, from two rounded positions; the headers say 2.0000.
        assertThat(farthestMm).as("the greatest distance between twins").isLessThan(0.02);
        assertThat(worstError).as("the greatest relative difference").isLessThan(1e-6);
    }
}
