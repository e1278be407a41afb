package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.dicom.Pages.squeezed;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Greys;
import org.lesionnode.report.picture.LesionMarks;
import org.lesionnode.report.picture.Upright;
import org.lesionnode.report.picture.View;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** What a radiologist checks a comparison by: the two derived series, and the report's close-ups. */
class FollowUpPicturesTest {
    private static final Vec3 LEFT = new Vec3(1, 0, 0);
    private static final Vec3 BACK = new Vec3(0, 1, 0);
    private static final Vec3 UP = new Vec3(0, 0, 1);

    @TempDir
    Path folder;

    private Volume flair;
    private ChosenSeries chosen;

    static Stream<Scan> scans() {
        return Stream.of(
                Spots.scan(Spots.LAYOUT),
                Spots.scan(Spots.LAYOUT.turnedTo(BACK, UP.times(-1))).enhanced());
    }

    @ParameterizedTest
    @MethodSource("scans")
    void bothSeriesAreValidLieOnTheFlairAndAreNeverTakenForInput(Scan scan) throws IOException {
        Findings findings = read(scan);
        Map<String, Path> files =
                write(findings, Changes.between(findings.mask(Location.PERIVENTRICULAR), "then", findings));

        Volume subtraction = series(files, "subtraction", "Subtraction 2019-03-04");
        Volume prior = series(files, "registered-prior", "Registered prior 2019-03-04");
        assertThat(subtraction.above(0).voxels())
                .containsExactlyElementsOf(
                        findings.mask(Location.INFRATENTORIAL).voxels().boxed().toList());
        assertThat(prior.above(100).voxels())
                .containsExactlyElementsOf(
                        findings.mask(Location.PERIVENTRICULAR).voxels().boxed().toList());
        assertThat(subtraction.get(findings.lesions().get(0).blob().markerVoxel()))
                .isEqualTo(-250);

        assertThat(Study.read(folder.resolve("registered-prior")).verdicts()).noneMatch(SeriesVerdict::chosen);
    }

    @Test
    void manyChangesGoOnToFurtherPagesBeforeAnyChartUnderTheirLastingNumbers() throws IOException {
        read(Spots.scan(Spots.LAYOUT));
        Grid grid = flair.grid();
        Mask dots = Mask.of(grid, at -> grid.x(at) % 9 == 4 && grid.y(at) % 8 == 4 && grid.z(at) == 9);
        Findings findings = Spots.findings(dots, blob -> Location.SUBCORTICAL);
        Change plain = Changes.between(Mask.of(grid, at -> false), "then", findings);
        Map<TrackingId, Integer> numbers = plain.lesions().stream()
                .collect(Collectors.toMap(
                        TrackedLesion::id, lesion -> 100 + lesion.id().number()));
        Blob speck = Blob.allIn(Mask.ofVoxels(grid, IntStream.of(grid.index(20, 15, 3))))
                .get(0);

        Map<String, Path> files = write(
                findings,
                new Change(
                        plain.disappeared(),
                        plain.appeared(),
                        plain.lesions(),
                        plain.history(),
                        0.1,
                        List.of(),
                        numbers,
                        List.of(speck)));

        List<String> pages = Pages.of(files.get("pdf.dcm"));
        String all = String.join("", pages);
        assertThat(pages)
                .hasSizeGreaterThan(1)
                .allMatch(page -> page.contains("ID-4711") && page.contains("of" + pages.size()));
        assertThat(pages.get(0))
                .contains(squeezed(
                        "20 new lesions (subcortical)", "overlay: 1 possible new lesion.", "criteria of 2024"));
        assertThat(all.substring(0, all.indexOf("Trend")))
                .contains(squeezed("Lesion 101, new", "Lesion 120, new", "Possibly new"));
        assertThat(all.split("Subtracted", -1)).hasSize(1 + 20 + 1);
        assertThat(SrItems.texts(SrItems.group(Scan.read(files.get("sr.dcm")), "Lesion 120")))
                .contains("120");
        Peers.assertValid(files.get("report-image-0002.dcm"), "SCImage");
        assertThat(files.keySet().stream()
                        .filter(name -> name.startsWith("report-image"))
                        .map(name -> InstanceIdentity.read(files.get(name))))
                .hasSameSizeAs(pages)
                .doesNotHaveDuplicates()
                .extracting(InstanceIdentity::seriesInstanceUid)
                .containsOnly(
                        InstanceIdentity.read(files.get("report-image.dcm")).seriesInstanceUid());
        assertThat(Captured.overlayIn(files).get(3).pointsOf(LesionMarks.GROWTH, 49))
                .as("the dashed outline")
                .isNotEmpty();
    }

    static Stream<Scan.Layout> storedEveryWay() {
        return Stream.of(List.of(LEFT, BACK), List.of(LEFT, UP), List.of(BACK, UP))
                .flatMap(axes -> Stream.of(axes, List.of(axes.get(1), axes.get(0))))
                .flatMap(axes -> IntStream.range(0, 4)
                        .mapToObj(signs -> Spots.LAYOUT.turnedTo(
                                axes.get(0).times(signs % 2 * 2 - 1),
                                axes.get(1).times(signs < 2 ? 1 : -1))));
    }

    @ParameterizedTest
    @MethodSource("storedEveryWay")
    void aPictureIsUprightHoweverItsSliceIsStored(Scan.Layout layout) {
        // Brightest towards the patient's left, back and feet: at the lower right in every plane's convention.
        read(new Scan(3, layout, lps -> (int) (1000 + 4 * lps.x() + 4 * lps.y() - 4 * lps.z())));
        Upright turn = Upright.of(flair.grid());
        View view = turn.framing(flair.grid(), 9, new Rectangle2D.Double(22, 15, 1, 1), 1, 30, 60, 40);

        BufferedImage picture = turn.turned(new Greys(flair).of(view));

        IntBinaryOperator grey = (column, row) -> new Color(picture.getRGB(column, row)).getRed();
        assertThat(List.of(picture.getWidth(), picture.getHeight())).containsExactly(60, 40);
        assertThat(grey.applyAsInt(55, 20)).isGreaterThan(grey.applyAsInt(5, 20));
        assertThat(grey.applyAsInt(30, 35)).isGreaterThan(grey.applyAsInt(30, 5));
        assertThat(turn.sideways(view, 1) + turn.top(view)).isIn("LA", "LH", "PH");
    }

    private Findings read(Scan scan) {
        chosen = Study.read(scan.writeTo(folder.resolve("source"))).choose();
        flair = chosen.visit().flair();
        return Spots.find(flair);
    }

    /** The images are cut to a box, as the brain is. The prior has only the brighter spot, and that is brighter still. */
    private Map<String, Path> write(Findings findings, Change change) throws IOException {
        Crop crop = Crop.around(findings.mask(), 2);
        Volume now = crop.cut(flair);
        MatchedFlairs images = new MatchedFlairs(
                now,
                Volume.of(now.grid(), at -> now.get(at) > 700 ? 1250 : 10),
                Volume.of(now.grid(), at -> now.get(at) > 700 ? -0.25 : now.get(at) > 100 ? 0.5 : 0));
        return Spots.writeAll(
                chosen,
                findings,
                Prior.compared(change, "2.25.7", List.of()).showing(images),
                folder.resolve("results"));
    }

    private Volume series(Map<String, Path> files, String kind, String description) throws IOException {
        Path own = Files.createDirectories(folder.resolve(kind));
        Path first = files.get(kind + "-0001.dcm");
        for (String name : files.keySet()) {
            if (name.startsWith(kind)) {
                Files.copy(files.get(name), own.resolve(name));
            }
        }
        Peers.assertValid(first, "MRImage");
        assertThat(InstanceIdentity.read(first).ownResult()).isTrue();
        assertThat(Scan.read(first).getString(Tag.SeriesDescription)).startsWith(description);
        assertThat(Scan.read(first).getString(Tag.FrameOfReferenceUID)).isEqualTo("2.25.2");
        Relabel.all(
                FileUtils.listFiles(own.toFile(), null, false).stream()
                        .map(File::toPath)
                        .toList(),
                Map.of("Manufacturer", "anonymised"));
        Volume volume = Images.readVolume(own);
        assertThat(volume.grid().coincidesWith(flair.grid())).isTrue();
        return volume;
    }
}
