package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.lesionnode.dicom.Pages.squeezed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lesionnode.Needs;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.ChangeSegment;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.picture.Palette;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/** Since the prior, the large spot has grown, the small one is new, and a third has gone. */
class ChangeResultsTest {
    private static final Vec3 GONE = new Vec3(-12, -12, 12);

    @TempDir
    static Path folder;

    private static ChosenSeries chosen;
    private static Findings findings;
    private static Change change;
    private static Map<String, Path> files;
    private static Attributes sr;
    private static Attributes priorSr;

    @BeforeAll
    static void reportTwoVisits() throws IOException {
        Scan earlier = new Scan(
                5,
                Spots.LAYOUT,
                lps -> lps.distanceTo(Spots.LARGE_ON_THE_LEFT) < 4 || lps.distanceTo(GONE) < 3 ? 1000 : 10);
        ChosenSeries prior =
                Study.read(earlier.writeTo(folder.resolve("prior"))).choose();
        Findings then = Spots.find(prior.visit().flair());
        priorSr = Scan.read(
                Results.write(prior, then, folder.resolve("prior-results")).get(1));

        chosen = Study.read(Spots.scan(Spots.LAYOUT).writeTo(folder.resolve("source")))
                .choose();
        findings = Spots.find(chosen.visit().flair());
        change = Changes.between(then.mask(), Results.visitKey(prior, then), findings);
        files = Spots.writeAll(
                chosen, findings, Prior.compared(change, "2.25.7", List.of("The scanner differs.")), folder);
        sr = Scan.read(files.get("sr.dcm"));
    }

    @Test
    void dciodvfyAndDcmtkFindNoFault() {
        Peers.assertValid(files.get("change-seg.dcm"), "Segmentation");
        Peers.assertValid(files.get("sr.dcm"), "ComprehensiveSR");
        assertThat(Peers.run(Needs.program("dsrdump"), files.get("sr.dcm")).lines())
                .noneMatch(line -> line.matches("[WE]: .*"));
    }

    @Test
    void peersReadTheChangeBesideTheVisitsOwnFindings() throws IOException {
        PeerReading reading = PeerReading.of(List.of(folder)).get(0);
        reading.assertSegmentationHolds(findings.locationLabels());
        reading.assertReportMeasures(findings.locationLabels());
        for (String part : List.of("new", "enlarged", "stable", "gone")) {
            Mask voxels = change.mask(ChangeSegment.valueOf(part.toUpperCase(Locale.ROOT)));
            assertThat(voxels.count()).isPositive();
            reading.assertSegmentHolds("Change: " + part, voxels);
            assertThat(reading.number("Change: " + part, "Volume, by the comparison"))
                    .isCloseTo(voxels.volumeMm3(), within(1e-3));
        }
        assertThat(Stream.of("New", "Enlarged", "Stable", "Shrunk", "Resolved")
                        .map(status -> reading.number(status + " lesions", "Number of lesions, by the comparison")))
                .containsExactly(1.0, 1.0, 0.0, 0.0, 1.0);
        assertThat(reading.number("Lesion 1", "Volume at the prior, by the comparison"))
                .isCloseTo(change.volumeMm3(ChangeSegment.STABLE), within(1e-3));
    }

    @Test
    void theSrAndThePageGiveOneImpression() throws IOException {
        String[] shared = {
            "The scanner differs.",
            "There is activity since the study of 2019-03-04: 1 new lesion (infratentorial) and 1 enlarged.",
            "The new lesion is right infratentorial, and measures",
            "Of the earlier lesions, 1 has resolved.",
            "Read with caution: the scanner differs."
        };
        assertThat(String.join(" ", SrItems.texts(sr)))
                .contains(shared)
                .contains("Both totals are computed from the two studies together")
                .contains("Since the study of 2019-03-04: 1 new, 1 enlarged, 0 stable, 0 shrunk, 1 resolved.");
        assertThat(SrItems.named(sr, "Date of the prior study").map(item -> item.getString(Tag.Date)))
                .containsOnly("20190304");
        assertThat(String.join("", Pages.of(files.get("pdf.dcm"))))
                .contains(squeezed(shared))
                .doesNotContain(squeezed("own analysis"))
                .contains(squeezed(
                        "Since 2019-03-04", "Lesion 2, new", "Lesion 1, enlarged", "Trend", "Lesion change plot"));
    }

    @Test
    void everyGroupHasCoordinatesAndTheFirstIsALesionAsOhifNeeds() {
        assertThat(SrItems.named(sr, "Measurement Group"))
                .hasSize(19)
                .allMatch(group -> SrItems.items(group).anyMatch(item -> item.contains(Tag.GraphicData)))
                .first()
                .isSameAs(SrItems.group(sr, "Lesion 1"));
    }

    @Test
    void aLesionKeepsTheTrackingUidOfItsFirstReport() {
        assertThat(uidOf(sr, "Lesion 1")).isEqualTo(uidOf(priorSr, "Lesion 1"));
        assertThat(uidOf(sr, "Lesion 3")).isEqualTo(uidOf(priorSr, "Lesion 2"));
        assertThat(SrItems.trackingUids(priorSr)).doesNotContain(uidOf(sr, "Lesion 2"));
        assertThat(SrItems.codes(sr, "Status since the prior study")).containsExactly("Enlarged", "New", "Resolved");
        assertThat(SrItems.trackingUids(sr)).doesNotHaveDuplicates();
    }

    @Test
    void theSrSaysWhichLocationsAreUncertain() {
        assertThat(SrItems.codes(SrItems.group(sr, "Lesion 3"), "Certainty of the location"))
                .containsExactly("Uncertain");
        assertThat(SrItems.codes(SrItems.group(sr, "Lesion 2"), "Certainty of the location"))
                .isEmpty();
    }

    @Test
    void thePiecesOfALesionThatSplitAreOneLesion() throws IOException {
        Change split = Changes.between(Mask.of(findings.grid(), at -> true), "then", findings);
        Attributes report = Scan.read(
                Spots.writeAll(chosen, findings, Prior.compared(split, "", List.of()), folder.resolve("split"))
                        .get("sr.dcm"));
        assertThat(SrItems.trackingUids(report)).doesNotHaveDuplicates();
        assertThat(SrItems.codes(report, "Status since the prior study")).containsExactly("Shrunk");
        assertThat(SrItems.texts(report)).contains("Lesion 1").doesNotContain("Lesion 2");
    }

    @Test
    void growthIsShownEvenWhereALesionHasShrunkOnBalance() throws IOException {
        Grid grid = findings.grid();
        Mask large = findings.mask(Location.PERIVENTRICULAR);
        Mask allButACap = Mask.of(grid, at -> !large.get(at) || grid.z(at) != 12);
        Prior prior = Prior.compared(Changes.between(allButACap, "then", findings), "", List.of());
        assertThat(Pages.textOf(Spots.writeAll(chosen, findings, prior, folder.resolve("mixed"))
                        .get("pdf.dcm")))
                .contains(squeezed("Lesion 1, grown in part", "Slice 13 Now"));
    }

    @Test
    void theOverlayRingsTheNewLesionAndOutlinesGrowth() throws IOException {
        Predicate<Vec3> onRing = lps -> lps.distanceTo(Spots.SMALL_ON_THE_RIGHT) < 9;
        Predicate<Vec3> atGrowth = lps -> lps.distanceTo(Spots.LARGE_ON_THE_LEFT) < 6.5;
        assertThat(Captured.overlayIn(files).stream()
                        .flatMap(image -> image.pointsOf(Palette.of(ChangeSegment.NEW), 49).stream()))
                .anyMatch(onRing)
                .anyMatch(atGrowth)
                .allMatch(onRing.or(atGrowth));
    }

    @Test
    void withoutTheComparisonEverySeriesIsAnotherAndSaysWhy() throws IOException {
        Map<String, Path> alone =
                Spots.writeAll(chosen, findings, Prior.notCompared("The brains differ."), folder.resolve("alone"));

        assertThat(alone).doesNotContainKey("change-seg.dcm");

        alone.forEach((name, file) -> {
            InstanceIdentity compared = InstanceIdentity.read(files.get(name));
            assertThat(InstanceIdentity.read(file).seriesInstanceUid()).isNotEqualTo(compared.seriesInstanceUid());
            assertThat(InstanceIdentity.read(file).sopInstanceUid()).isNotEqualTo(compared.sopInstanceUid());
        });
        String why = "Not compared with an earlier study. The brains differ.";
        assertThat(SrItems.texts(Scan.read(alone.get("sr.dcm")))).contains(why);
        assertThat(Pages.textOf(alone.get("pdf.dcm"))).contains(squeezed(why));
    }

    private static String uidOf(Attributes report, String lesion) {
        return SrItems.trackingUids(SrItems.group(report, lesion)).get(0);
    }
}
