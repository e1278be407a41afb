package org.lesionnode.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.report.Summary;
import org.lesionnode.report.content.Prior;
import org.lesionnode.report.content.ResultSentences;
import org.lesionnode.result.LocationLoad;
import org.lesionnode.result.Result;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

/** What a first scan says of the McDonald areas. Its two spots are periventricular and infratentorial. */
class FirstScanTest {
    @TempDir
    Path folder;

    private Result resultOf(Findings findings, Map<String, String> header) throws IOException {
        Path source = Spots.scan(Spots.LAYOUT).writeTo(Files.createTempDirectory(folder, "study"));
        Relabel.all(Study.read(source).choose().files(), header);
        ChosenSeries chosen = Study.read(source).choose();
        return Results.of(chosen, chosen.visit().flair(), findings, Prior.NONE, Results.EmptyFrames.KEEP)
                .result();
    }

    private ChosenSeries chosen() throws IOException {
        return Study.read(Spots.scan(Spots.LAYOUT).writeTo(Files.createTempDirectory(folder, "study")))
                .choose();
    }

    /** The large lesion's confidence, then the small one's. Without one, that lesion is left out. */
    private Findings graded(boolean assessed, Double... confidences) throws IOException {
        Findings found = Spots.find(chosen().visit().flair());
        List<Lesion> lesions = found.lesions().stream()
                .filter(each -> confidences[each.number() - 1] != null)
                .map(each -> new Lesion(
                        each.number(),
                        each.blob(),
                        each.location(),
                        each.side(),
                        null,
                        false,
                        confidences[each.number() - 1]))
                .toList();
        return new Findings(
                found.grid(),
                lesions,
                found.provenance(),
                List.of(),
                List.of(),
                List.of(),
                lesions,
                List.of(),
                assessed);
    }

    @Test
    void anAreaThatRestsOnALesionOfLowConfidenceIsNamedButNotCounted() throws IOException {
        Findings findings = graded(true, 0.9, 0.59);
        Result result = resultOf(findings, Map.of());

        assertThat(findings.mcDonaldAreas()).containsExactly(Location.PERIVENTRICULAR);
        assertThat(result.mcDonaldAreas()).map(LocationLoad::location).containsExactly(Location.PERIVENTRICULAR);
        assertThat(result.impression())
                .contains("with periventricular involvement.", "Infratentorial involvement is uncertain.")
                .containsPattern("The largest lesion is left periventricular, and measures 1\\d mm\\.");
        assertThat(ResultSentences.mcDonald(result)).contains("1 of the 3", "confidence is low: infratentorial");
        assertThat(resultOf(graded(true, 0.9, 0.6), Map.of()).mcDonaldAreas()).hasSize(2);
    }

    @Test
    void theSrAndThePdfShowEachLesionsConfidence() throws IOException {
        Map<String, Path> files = Spots.writeAll(chosen(), graded(true, 0.91, 0.28), Prior.NONE, folder);

        assertThat(Pages.textOf(files.get("pdf.dcm")))
                .contains(Pages.squeezed("Lesion confidence 91 %", "Lesion confidence 28 %", "Low confidence"));
        assertThat(SrItems.named(Scan.read(files.get("sr.dcm")), "Confidence that it is a lesion"))
                .hasSize(2);
        Peers.assertValid(files.get("sr.dcm"), "ComprehensiveSR");
    }

    @Test
    void aFewSpecksAreNonSpecificHoweverSureTheNetworksAre() throws IOException {
        Grid grid = chosen().visit().flair().grid();
        IntFunction<Findings> specks = count -> Spots.findings(
                Mask.of(
                        grid,
                        at -> grid.z(at) == 9 && grid.y(at) == 15 && grid.x(at) % 8 < 4 && grid.x(at) / 8 < count),
                blob -> Location.JUXTACORTICAL);

        Result few = resultOf(specks.apply(4), Map.of());

        assertThat(few.mcDonaldAreas()).isEmpty();
        assertThat(few.impression())
                .startsWith("4 small, non-specific spots of")
                .doesNotContain("involvement");
        assertThat(resultOf(specks.apply(5), Map.of()).mcDonaldAreas()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "PatientBirthDate, 19700101, true",
        "PatientBirthDate, 19700102, false",
        "PatientAge, 050Y, true",
        "PatientAge, 060M, false"
    })
    void theCautionStartsAtFifty(String keyword, String value, boolean cautioned) throws IOException {
        Result result = resultOf(graded(true, 0.9, 0.9), Map.of(keyword, value));

        assertThat(result.impression().contains("age of 50")).isEqualTo(cautioned);
        assertThat(ResultSentences.mcDonald(result).contains("age of 50")).isEqualTo(cautioned);
    }

    @Test
    void whereASiteHasTurnedTheAreasOffNoOutputSpeaksOfThem() throws IOException {
        Findings findings = graded(false, 0.9, 0.3);
        Result result = resultOf(findings, Map.of("PatientAge", "070Y"));
        Map<String, Path> files = Spots.writeAll(chosen(), findings, Prior.NONE, folder);

        assertThat(result.impression()).doesNotContain("involvement", "age of 50");
        assertThat(Pages.textOf(files.get("pdf.dcm"))).doesNotContain("McDonald", "nvolved");
        assertThat(Files.readString(files.get("sr.dcm"), StandardCharsets.ISO_8859_1))
                .doesNotContain("McDonald");
        assertThat(String.join(" ", Summary.of(result))).doesNotContain("McDonald", "areas");
    }

    @Test
    void theImpressionNamesEachWarningByItsFirstClause() throws IOException {
        Findings findings = Spots.find(
                chosen().visit().flair(),
                "The FLAIR's slices are 6.8 mm apart: small lesions may be missed.",
                "The T1 was not used. No head was found in it.");

        assertThat(resultOf(findings, Map.of()).impression())
                .contains("Read with caution: the FLAIR's slices are 6.8 mm apart; the T1 was not used. This is");
    }

    @Test
    void aChangeOfTheDistortionCorrectionIsAWarning() throws IOException {
        List<Acquisition> scans = new ArrayList<>();
        for (String ending : List.of("\\ND", "\\ND\\NORM\\DIS3D", "")) {
            ChosenSeries series = chosen();
            Relabel.all(series.files(), Map.of("ImageType", "ORIGINAL\\PRIMARY\\M" + ending));
            scans.add(Acquisition.ofFlair(
                    Study.read(series.files().get(0).getParent()).choose()));
        }

        assertThat(scans.get(1).differencesFrom(scans.get(0)))
                .singleElement()
                .asString()
                .contains("distortion correction", "off then, 3D now");
        assertThat(scans.get(2).differencesFrom(scans.get(1))).isEmpty();
    }
}
