package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.lesionnode.analysis.SimulatedVisits.LEFT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_FRONTAL;
import static org.lesionnode.analysis.SimulatedVisits.RIGHT_PARIETAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.analysis.SimulatedVisits;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.lesion.Change;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Three simulated visits: NIfTI files, a DICOM study, and a FLAIR alone. */
class CompareCommandTest {
    @TempDir
    static Path folder;

    private static Visit first;
    private static Run run;

    @BeforeAll
    static void compareThreeVisits() throws IOException {
        first = SimulatedVisits.visit(1, RIGHT_PARIETAL);
        Visit second = SimulatedVisits.visit(2, RIGHT_PARIETAL, LEFT_FRONTAL);
        Nifti.write(first.flair(), folder.resolve("flair,1.nii"));
        Nifti.write(Objects.requireNonNull(first.t1()), folder.resolve("t1.nii"));
        SimulatedStudy.write(second.flair(), second.t1(), folder.resolve("study"));
        Nifti.write(SimulatedVisits.visit(3, LEFT_FRONTAL, RIGHT_FRONTAL).flair(), folder.resolve("third.nii"));
        TinyPack.findingBrightSpots(folder.resolve("pack"));
        Files.createDirectories(folder.resolve("out"));
        Files.writeString(folder.resolve("out/change_3_4.nii.gz"), "of an earlier run");
        Files.writeString(folder.resolve("out/notes.txt"), "the user's");
        run = compare("--visit @flair,1.nii,@t1.nii --visit @study --visit @third.nii --output @out");
        assertThat(run.status()).as(run.err()).isZero();
    }

    /** An @ stands for the test's folder. */
    private static Run compare(String flags) {
        return Run.of(Arrays.stream(("compare --stripped --model @pack " + flags).split(" ", -1))
                .map(word -> word.replace("@", folder + "/"))
                .toArray());
    }

    private static Volume image(String name) {
        return Nifti.read(folder.resolve("out/" + name + ".nii.gz"));
    }

    private static float valueAt(Volume image, int visit, Vec3 place) {
        Vec3 at = SimulatedVisits.pose(visit)
                .then(image.grid().toWorld().inverse())
                .apply(place);
        return image.get((int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z()));
    }

    private static List<List<String>> rows(String name) throws IOException {
        return Files.readAllLines(folder.resolve("out/" + name)).stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)))
                .toList();
    }

    @Test
    void itWritesItsFilesAndRemovesOnlyItsOwnStaleOnes() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("out"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".nii.gz", "")))
                    .containsExactlyInAnyOrder(
                            ("change_1_2 change_2_3 flair_1_on_2 flair_2_on_3 t1_filled_1 t1_filled_2"
                                            + " lesions_updated_1 lesions_updated_2 lesions_updated_3 change_plot_1_2.png"
                                            + " change_plot_2_3.png projections_1_2.png projections_2_3.png visits.csv"
                                            + " lesion_changes.csv report.html notes.txt registered_prior_1_2 registered_prior_2_3"
                                            + " subtraction_1_2 subtraction_2_3 dicom-results_1_2"
                                            + " result.json result_1_2.json result_2_3.json")
                                    .split(" ", -1));
        }
        assertThat(run.out())
                .containsPattern("Visit 1 to 2: 1 new, 0 enlarged, \\d+ stable, 0 shrunk, 0 resolved")
                .containsPattern("Visit 2 to 3: 1 new, 0 enlarged, \\d+ stable, 0 shrunk, 1 resolved");
    }

    @Test
    void theLabelsLieOnTheLaterFlair() {
        Volume later = image("change_2_3");

        assertThat(valueAt(image("change_1_2"), 2, LEFT_FRONTAL)).isEqualTo(Change.APPEARED);
        assertThat(valueAt(later, 3, LEFT_FRONTAL)).isEqualTo(Change.AT_BOTH_VISITS);
        assertThat(valueAt(later, 3, RIGHT_PARIETAL)).isEqualTo(Change.DISAPPEARED);
        assertThat(valueAt(later, 3, RIGHT_FRONTAL)).isEqualTo(Change.APPEARED);
        assertThat(valueAt(image("flair_2_on_3"), 3, RIGHT_PARIETAL))
                .isGreaterThan(1.4f * valueAt(image("flair_2_on_3"), 3, RIGHT_FRONTAL));
    }

    @Test
    void aDicomVisitGetsTheNodesResultsAndTheSubtractionShowsOnlyChange() {
        Volume subtraction = image("subtraction_1_2");
        Path results = folder.resolve("out/dicom-results_1_2");

        assertThat(valueAt(subtraction, 2, LEFT_FRONTAL)).isGreaterThan(0.3f);
        assertThat(valueAt(subtraction, 2, RIGHT_PARIETAL)).isBetween(-0.15f, 0.15f);
        assertThat(results.toFile().list())
                .contains("report.pdf", "change-seg.dcm", "registered-prior-0001.dcm", "subtraction-0001.dcm");
    }

    @Test
    void theMiddleVisitHasOneMapForBothItsComparisons() throws IOException {
        Mask map = image("lesions_updated_2").above(0);
        List<String> next = rows("visits.csv").get(2);

        assertThat(image("change_1_2").above(Change.DISAPPEARED).voxels())
                .containsExactlyElementsOf(map.voxels().boxed().toList());
        assertThat(Double.parseDouble(rows("visits.csv").get(1).get(5)))
                .isCloseTo(map.volumeMm3(), withinPercentage(0.01));
        assertThat(Double.parseDouble(next.get(6)) + Double.parseDouble(next.get(7)))
                .isCloseTo(map.volumeMm3(), withinPercentage(5));
    }

    @Test
    void aNewLesionIsStableUnderTheSameIdAtTheVisitAfter() throws IOException {
        List<List<String>> rows = rows("lesion_changes.csv");
        String id = rows.get(0).get(2);

        assertThat(rows.stream().filter(row -> row.get(2).equals(id)).map(row -> row.get(4) + " " + row.get(6)))
                .containsExactly("new left", "stable left");
    }

    @Test
    void theFilledT1HasWhiteMatterInItsLesionsAndIsElseUntouched() {
        Volume t1 = Objects.requireNonNull(first.t1());
        Volume filled = image("t1_filled_1");
        Mask near = Resampling.linear(image("lesions_updated_1"), t1.grid()).above(0);

        assertThat(valueAt(filled, 1, RIGHT_PARIETAL))
                .isCloseTo(valueAt(t1, 1, RIGHT_PARIETAL) / 0.65f, withinPercentage(12));
        assertThat(near.not()
                        .voxels()
                        .filter(at -> filled.get(at) != t1.get(at))
                        .count())
                .isLessThan(near.count() / 50);
    }

    @Test
    void theReportHoldsItsPicturesAndNamesNoPatient() throws IOException {
        assertThat(Files.readString(folder.resolve("out/report.html")))
                .contains("Research use only", "<td class=\"text\">Resolved</td>", "src=\"data:image/png;base64,")
                .doesNotContain("{{", "SIMULATED", folder.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    --visit @third.nii                                | at least twice
                    --visit @third.nii --visit @third.nii,@absent.nii | absent.nii does not exist
                    --visit @third.nii --visit @third.nii,            | neither FLAIR nor FLAIR,T1
                    --visit @pack --visit @third.nii                  | Visit 1:
                    --visit @out/notes.txt --visit @third.nii         | Visit 1:
                    --visit @third.nii --visit @third.nii --alpha 0.5 | alpha
                    """)
    void aWrongCallIsExplained(String flags, String cause) {
        Run wrong = compare(flags + " --output @unused");

        assertThat(wrong.status()).isEqualTo(2);
        assertThat(wrong.err()).contains(cause);
    }
}
