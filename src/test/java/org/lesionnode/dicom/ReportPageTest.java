package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lesionnode.dicom.Pages.squeezed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.report.content.Prior;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

class ReportPageTest {
    private static final String CAVEAT = "This model's cortical findings were tested on simulation only.";

    @TempDir
    Path folder;

    private ChosenSeries choose(Scan scan) {
        return Study.read(scan.writeTo(folder.resolve("source"))).choose();
    }

    private Map<String, Path> write(ChosenSeries chosen, Findings findings, Prior prior) throws IOException {
        Map<String, Path> files = Spots.writeAll(chosen, findings, prior, folder.resolve("results"));
        Peers.assertValid(files.get("sr.dcm"), "ComprehensiveSR");
        Peers.assertValid(files.get("pdf.dcm"), "EncapsulatedPDF");
        Peers.assertValid(files.get("report-image.dcm"), "SCImage");
        Peers.assertValid(files.get("overlay-0001.dcm"), "SCImage");
        return files;
    }

    private Map<String, Path> write(Scan scan) throws IOException {
        ChosenSeries chosen = choose(scan);
        return write(chosen, Spots.find(chosen.visit().flair()), Prior.NONE);
    }

    @Test
    void thePageSaysWhoWhatAndHowMuch() throws IOException {
        Scan.flair(2, Spots.LAYOUT).timing(500, 10, 0, 90).writeTo(folder.resolve("source"));
        Map<String, Path> files = write(Spots.scan(Spots.LAYOUT)
                .set("AccessionNumber", "A77")
                .set("PatientBirthDate", "19800229")
                .set("Manufacturer", "Maker")
                .set("MagneticFieldStrength", "3"));

        assertThat(Pages.textOf(files.get("pdf.dcm")))
                .contains(squeezed(
                        "Test, Patient",
                        "Patient ID ID-4711",
                        "Born 1980-02-29",
                        "Study date 2020-01-01",
                        "Accession A77",
                        "Maker 3.0 T",
                        "FLAIR (series 3), T1 (series 2)",
                        "does not call it post-contrast",
                        "2 Lesions",
                        "Juxtacortical 0 0.000 ml Not involved",
                        "Lesion 1 Periventricular, left",
                        "Lesion 2 Infratentorial, right",
                        Findings.DISCLAIMER));
    }

    @Test
    void withoutLesionsEveryKindButTheSegsSaysSo() throws IOException {
        Map<String, Path> files = write(new Scan(3, Spots.LAYOUT, lps -> 10));
        assertThat(files).doesNotContainKeys("seg.dcm", "change-seg.dcm").hasSize(3 + 19);
        assertThat(Pages.textOf(files.get("pdf.dcm"))).contains(squeezed("No lesions were found"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noWarningAndNoCorticalLesionIsCutOffHoweverFullThePageIs(boolean followUp) throws IOException {
        ChosenSeries chosen = choose(Spots.scan(Spots.LAYOUT));
        Grid grid = chosen.visit().flair().grid();
        IntPredicate dotted = at -> grid.x(at) % 4 == 0 && grid.y(at) % 4 == 0 && grid.z(at) % 4 == 0;
        Mask dots = Mask.ofVoxels(
                grid, IntStream.range(0, grid.voxelCount()).filter(dotted).limit(150));
        List<Lesion> lesions = new ArrayList<>(
                Spots.findings(dots, blob -> Location.JUXTACORTICAL).lesions());
        Lesion last = lesions.get(149);
        lesions.set(149, new Lesion(150, last.blob(), last.location(), last.side(), Cortical.INTRACORTICAL));
        List<String> warnings = Stream.concat(
                        IntStream.range(0, 30).mapToObj(at -> "Doubt " + at + " runs on" + " and on".repeat(25) + "."),
                        Stream.of(CAVEAT))
                .toList();
        List<QualityCheck> checks = List.of(
                new QualityCheck("Noise", false, "It is noisy."), new QualityCheck("Alignment", true, "It fits."));
        Findings findings = new Findings(grid, lesions, Spots.PROVENANCE, warnings, checks);
        Prior prior = followUp
                ? Prior.compared(Changes.between(Mask.of(grid, at -> false), "then", findings), "2.25.7", List.of())
                : Prior.NONE;

        Map<String, Path> files = write(chosen, findings, prior);

        assertThat(Pages.of(files.get("pdf.dcm")).get(0))
                .contains(squeezed(warnings.toArray(String[]::new)))
                .contains(squeezed(
                        "150 Lesions", "1 intracortical (lesion 150)", "It is noisy.", "It fits.", "model spots 1."));
        assertThat(Pages.of(files.get("pdf.dcm")).size() > 1).isEqualTo(followUp);
        Attributes sr = Scan.read(files.get("sr.dcm"));
        assertThat(SrItems.texts(sr))
                .containsAll(warnings)
                .contains("Noise: FAILED. It is noisy.", "Alignment: passed. It fits.");
        assertThat(SrItems.codes(SrItems.group(sr, "Lesion 150"), "Involvement of the cortex"))
                .containsExactly("Intracortical");
    }

    @ParameterizedTest
    @MethodSource("org.lesionnode.dicom.ResultsInPeersTest#names")
    void aNameIsPrintedInItsScriptAndCopiedByteForByte(ResultsInPeersTest.Name name) throws IOException {
        Scan scan = name.on(Spots.scan(Spots.LAYOUT));
        Map<String, Path> files = write(scan);

        assertThat(Pages.textOf(files.get("pdf.dcm")))
                .contains(name.text().replace('^', ',').replace('=', '·'));
        for (Path file : files.values()) {
            assertThat(Scan.read(file).getBytes(Tag.PatientName))
                    .isEqualTo(scan.images.get(0).getBytes(Tag.PatientName));
        }
    }

    @Test
    void headerTextStaysTextAndCannotFillThePage() throws IOException {
        String operators = ") Tj ET %s <b> /JS (x";
        ChosenSeries chosen = choose(Spots.scan(Spots.LAYOUT)
                .set("PatientID", operators)
                .set("PatientName", "A\tB\u0007" + "W".repeat(3000)));
        Map<String, Path> files =
                Spots.writeAll(chosen, Spots.find(chosen.visit().flair()), Prior.NONE, folder);

        assertThat(Pages.textOf(files.get("pdf.dcm")))
                .contains(squeezed(operators, "AB" + "W".repeat(60) + "…", "2 Lesions"));
    }

    @Test
    void theSameInputGivesTheSameBytesDatedAsItsSource() throws IOException {
        Map<String, Path> first = write(Spots.scan(Spots.LAYOUT).set("SeriesTime", "081530.25"));
        ChosenSeries again = Study.read(folder.resolve("source")).choose();
        Map<String, Path> second =
                Spots.writeAll(again, Spots.find(again.visit().flair()), Prior.NONE, folder.resolve("again"));

        assertThat(second.keySet())
                .startsWith("seg.dcm", "sr.dcm", "pdf.dcm", "report-image.dcm")
                .isEqualTo(first.keySet());
        for (String name : first.keySet()) {
            assertThat(Files.mismatch(first.get(name), second.get(name)))
                    .as(name)
                    .isEqualTo(-1);
            Attributes object = Scan.read(first.get(name));
            assertThat(object.getString(Tag.ContentDate) + object.getString(Tag.ContentTime))
                    .isEqualTo("20200101081530.25");
        }
    }

    @Test
    void aSourceWithoutDatesGivesValidResults() throws IOException {
        Path sr = write(Spots.scan(Spots.LAYOUT).set("StudyDate").set("StudyTime"))
                .get("sr.dcm");
        assertThat(Scan.read(sr).getString(Tag.ContentDate)).isEqualTo("19000101");
    }

    @Test
    void onlyTheWantedKindsAreWrittenAndPreviewsNeedNone() throws IOException {
        ChosenSeries chosen = choose(Spots.scan(Spots.LAYOUT));
        Volume flair = chosen.visit().flair();
        Results results = Results.of(chosen, flair, Spots.find(flair), Prior.NONE, Results.EmptyFrames.KEEP);
        Path out = folder.resolve("out");

        results.write(EnumSet.of(ResultKind.SR), out);
        assertThat(out.toFile().list()).containsExactly("sr.dcm");
        List<Path> previews = results.writePreviews(out);
        assertThat(previews)
                .extracting(file -> file.getFileName().toString())
                .containsExactly("report.pdf", "report.png", "slice-0012.png", "slice-0007.png");
        assertThat(ImageIO.read(previews.get(1).toFile()).getWidth()).isEqualTo(1240);
    }
}
