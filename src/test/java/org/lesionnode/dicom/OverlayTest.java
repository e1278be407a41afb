package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.dicom.Pages.squeezed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

class OverlayTest {
    private static final double HEIGHT_MM = Spots.LAYOUT.rows() * Spots.LAYOUT.betweenRows();

    @TempDir
    Path folder;

    private Findings findings;
    private Map<String, Path> files;

    private List<Captured> overlayOf(Scan scan) throws IOException {
        ChosenSeries chosen = Study.read(scan.writeTo(folder.resolve("source"))).choose();
        findings = Spots.find(chosen.visit().flair());
        files = Spots.writeAll(chosen, findings, Prior.NONE, folder.resolve("results"));
        return Captured.overlayIn(files);
    }

    @ParameterizedTest
    @MethodSource("org.lesionnode.dicom.ResultsInPeersTest#series")
    void anOutlineHugsItsLesionAndCoversNoneOfIt(String name) throws IOException {
        List<Captured> images = overlayOf(ResultsInPeersTest.orientations().get(name));
        Peers.assertValid(files.get("overlay-0010.dcm"), "SCImage");

        for (Lesion lesion : findings.lesions()) {
            Mask inside = findings.mask(lesion.location());
            List<Vec3> outline = images.stream()
                    .flatMap(image -> image.pointsOf(Palette.of(lesion.location()), HEIGHT_MM).stream())
                    .map(lps -> findings.grid().toWorld().inverse().apply(Scan.lps(lps)))
                    .toList();
            assertThat(outline)
                    .hasSizeGreaterThan(50)
                    .allMatch(voxel -> Math.abs(voxel.z() - Math.round(voxel.z())) < 0.01)
                    .noneMatch(voxel -> holds(inside, voxel))
                    .allMatch(voxel -> IntStream.range(0, 9)
                            .mapToObj(step -> new Vec3(step % 3 - 1, Math.floorDiv(step, 3) - 1, 0))
                            .anyMatch(step -> holds(inside, voxel.plus(step.times(0.15)))));
        }
    }

    private static boolean holds(Mask mask, Vec3 voxel) {
        return mask.get((int) Math.round(voxel.x()), (int) Math.round(voxel.y()), (int) Math.round(voxel.z()));
    }

    @ParameterizedTest
    @CsvSource({"axial,L,P", "sagittal,P,F", "coronal,L,F", "'axial, rows reversed',R,P"})
    void theLettersNameWhereRowsAndColumnsRun(String name, String right, String below) throws IOException {
        assertThat(overlayOf(ResultsInPeersTest.orientations().get(name))
                        .get(0)
                        .header()
                        .getStrings(Tag.PatientOrientation))
                .containsExactly(right, below);
    }

    @Test
    void theSeriesKeepsTheSourcesNumbersWhenTheyRunAgainstTheNormal() throws IOException {
        Scan scan = Spots.scan(Spots.LAYOUT.withSlices(19, -2.5));
        List<Attributes> images = overlayOf(scan).stream().map(Captured::header).toList();

        assertThat(images)
                .extracting(image -> image.getInt(Tag.InstanceNumber, 0) + " "
                        + image.getNestedDataset(Tag.SourceImageSequence).getString(Tag.ReferencedSOPInstanceUID))
                .isEqualTo(scan.images.stream()
                        .map(image -> image.getInt(Tag.InstanceNumber, 0) + " " + image.getString(Tag.SOPInstanceUID))
                        .toList());
        assertThat(images)
                .extracting(image -> image.getString(Tag.SOPInstanceUID))
                .doesNotHaveDuplicates();
        assertThat(images)
                .extracting(image -> image.getString(Tag.SeriesInstanceUID))
                .containsOnly(images.get(0).getString(Tag.SeriesInstanceUID));
        assertThat(images)
                .extracting(image -> image.getString(Tag.FrameOfReferenceUID))
                .containsOnly("2.25.2");
        // The large lesion is centred 5 mm above the middle slice, which is the tenth.
        assertThat(Pages.textOf(files.get("pdf.dcm"))).contains(squeezed("Slice 8 Lesion 1"));
    }

    @Test
    void slicesThatShareANumberAreNumberedByTheirPlace() throws IOException {
        assertThat(overlayOf(Spots.scan(Spots.LAYOUT).set("InstanceNumber", "1")))
                .extracting(image -> image.header().getInt(Tag.InstanceNumber, 0))
                .isEqualTo(IntStream.rangeClosed(1, 19).boxed().toList());
    }

    @Test
    void resultsBesideTheirSourceAreNeverTakenForIt() throws IOException {
        overlayOf(Spots.scan(Spots.LAYOUT));
        assertThat(files.values()).allMatch(file -> InstanceIdentity.read(file).ownResult());
        assertThat(Study.read(folder).choose().files()).allMatch(file -> file.startsWith(folder.resolve("source")));
        assertThat(Images.readVolume(folder).grid()).isEqualTo(findings.grid());
    }
}
