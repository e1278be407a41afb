package org.lesionnode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.SimulatedPatient;
import org.lesionnode.cli.io.VisitSource;
import org.lesionnode.dicom.SimulatedStudy;
import org.lesionnode.evaluation.Comparison;
import org.lesionnode.evaluation.Score;
import org.lesionnode.inference.TinyPack;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** On a simulated head with 2 mm voxels, and a pack that marks what is bright. */
class SegmentCommandTest {
    private static final String MASK = "space-flair_seg-lst.nii.gz";
    private static final String ANNOTATED = "space-flair_desc-annotated_seg-lst.nii.gz";

    @TempDir
    static Path folder;

    private static Volume flair;
    private static Volume t1;
    private static Mask painted;
    private static Mask brain;
    private static Run whole;

    @BeforeAll
    static void segmentAsAScriptForLstAiWould() throws IOException {
        Atlas atlas = Atlas.load(Path.of("atlas"));
        SimulatedPatient patient = SimulatedPatient.from(atlas);
        flair = Resampling.shrink(patient.flair(), 2);
        t1 = Resampling.shrink(patient.t1(), 2);
        painted = Resampling.mask(patient.lesions(), flair.grid());
        brain = Resampling.mask(atlas.brain().movedBy(SimulatedPatient.POSE), flair.grid());
        Nifti.write(flair, folder.resolve("flair.nii.gz"));
        Nifti.write(t1, folder.resolve("t1.nii.gz"));
        Nifti.write(flair.within(brain), folder.resolve("stripped.nii"));
        TinyPack.findingBrightSpots(folder.resolve("pack"));
        whole = segment("--t1 @t1.nii.gz --flair @flair.nii.gz --output @out --temp @temp --threshold 0.5"
                + " --lesion_threshold 200 --clipping 0 100 --fast-mode --probability_map --device cpu --threads 2"
                + " --t2 @t1.nii.gz");
        assertThat(whole.status()).as(whole.err()).isZero();
    }

    /** An @ stands for the test's folder. */
    private static Run segment(String flags) {
        return Run.of(Arrays.stream(("segment --model @pack " + flags).split(" ", -1))
                .map(word -> word.replace("@", folder + "/"))
                .toArray());
    }

    private static Volume image(String name) {
        return Nifti.read(folder.resolve(name));
    }

    private static Volume kept(String name) {
        return image("temp/sub-X_ses-Y_space-" + name + ".nii.gz");
    }

    private static List<String> lines(String name) throws IOException {
        return Files.readAllLines(folder.resolve(name));
    }

    private static JsonNode findings(String output) throws IOException {
        return new ObjectMapper()
                .readTree(folder.resolve(output + "/findings.json").toFile());
    }

    private static List<String> filesIn(String name) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(name))) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    private static double dice(Mask one, Mask other) {
        return 2.0 * one.and(other).count() / (one.count() + other.count());
    }

    @Test
    void theMasksTheTablesAndTheJsonAgreeToTheVoxel() throws IOException {
        assertThat(filesIn("out"))
                .containsExactlyInAnyOrder(
                        MASK,
                        ANNOTATED,
                        "lesion_stats.csv",
                        "annotated_lesion_stats.csv",
                        "lesions.csv",
                        "findings.json",
                        "result.json");
        Mask mask = image("out/" + MASK).above(0);
        Volume labels = image("out/" + ANNOTATED);
        assertThat(mask.grid().coincidesWith(flair.grid())).isTrue();
        assertThat(dice(mask, painted)).isGreaterThan(0.7);
        assertThat(dice(mask, labels.above(0))).isEqualTo(1);

        int count = lines("out/lesions.csv").size() - 1;
        assertThat(lines("out/lesion_stats.csv"))
                .containsExactly(
                        "Num_Lesions,Num_Vox,Lesion_Volume",
                        count + "," + mask.count() + "," + 8 * mask.count() + ".000");
        assertThat(findings("out").get("volumeMm3").asDouble()).isEqualTo(mask.volumeMm3());
        assertThat(findings("out").get("lesions")).hasSize(count);

        List<String> rows = lines("out/annotated_lesion_stats.csv");
        assertThat(rows.get(0)).isEqualTo("Region,Num_Lesions,Num_Vox,Lesion_Volume");
        List<String> regions = List.of("Periventricular", "Juxtacortical", "Subcortical", "Infratentorial");
        for (int label = 1; label <= 4; label++) {
            int voxels = labels.above(label - 0.5).count()
                    - labels.above(label + 0.5).count();
            assertThat(rows.get(label)).matches(regions.get(label - 1) + ",\\d+," + voxels + "," + 8 * voxels + ".000");
        }
    }

    @Test
    void theResultsSayWhatWasUsedAndWhatWasNot() throws IOException {
        assertThat(whole.out()).contains("used: FLAIR, T1", "The T2 was not used", "Research use only");
        assertThat(findings("out").get("warnings").toString()).contains("The T2 was not used");
    }

    @Test
    void theTempFolderHasLstAisNames() throws IOException {
        assertThat(filesIn("temp"))
                .contains("affine_t1w_to_mni.mat", "affine_flair_to_mni.mat")
                .containsAll(Stream.of("""
                        t1w_T1w flair_FLAIR flair_T1w mni_T1w mni_FLAIR t1w_desc-stripped_T1w flair_desc-stripped_FLAIR
                        flair_desc-stripped_T1w mni_desc-stripped_T1w mni_desc-stripped_FLAIR t1w_brainmask
                        flair_brainmask mni_brainmask flair_seg-lst mni_seg-lst flair_desc-annotated_seg-lst
                        mni_desc-annotated_seg-lst mni_seg-lst_prob mni_seg-lst_prob_1 mni_seg-lst_prob_2
                        FLAIR_seg-lst_prob FLAIR_seg-lst_prob_1 FLAIR_seg-lst_prob_2""".split("\\s+", -1))
                        .map(name -> "sub-X_ses-Y_space-" + name + ".nii.gz")
                        .toList());
    }

    @Test
    void theKeptImagesAndMatricesLieWhereTheirNamesSay() throws IOException {
        Volume inMni = kept("mni_seg-lst");
        assertThat(inMni.grid().toWorld().origin()).isEqualTo(new Vec3(-96, -132, -78));
        assertThat(dice(inMni.above(0), kept("mni_desc-annotated_seg-lst").above(0)))
                .isEqualTo(1);
        assertThat(dice(kept("flair_brainmask").above(0), brain)).isGreaterThan(0.9);
        assertThat(dice(kept("t1w_brainmask").above(0), Resampling.mask(brain, t1.grid())))
                .isGreaterThan(0.9);

        double[][] rows = lines("temp/affine_flair_to_mni.mat").stream()
                .map(row -> Arrays.stream(row.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        List<Vec3> columns = Stream.of(0, 1, 2, 3)
                .map(at -> new Vec3(rows[0][at], rows[1][at], rows[2][at]))
                .toList();
        Affine fromMni = new Affine(columns.get(0), columns.get(1), columns.get(2), columns.get(3));
        Mask back = Resampling.mask(inMni.above(0).movedBy(fromMni), flair.grid());
        assertThat(dice(back, image("out/" + MASK).above(0))).isGreaterThan(0.95);
    }

    @Test
    void theMaskIsTheMeanMapAboveTheThresholdWithoutItsSmallLesions() {
        Volume mean = kept("FLAIR_seg-lst_prob");
        Volume first = kept("FLAIR_seg-lst_prob_1");
        Volume second = kept("FLAIR_seg-lst_prob_2");
        assertThat(painted.voxels())
                .allSatisfy(
                        at -> assertThat(mean.get(at)).isCloseTo((first.get(at) + second.get(at)) / 2, within(1e-5f)));
        Comparison comparison = Comparison.of(mean, image("out/" + MASK));
        assertThat(Score.PPV.of(comparison)).isEqualTo(1);
        assertThat(comparison.truth())
                .anyMatch(lesion -> !lesion.found())
                .allMatch(lesion -> lesion.found() == (lesion.volumeMm3() >= 200));
    }

    @Test
    void segmentOnlyLeavesNoLocationsAndAnnotateOnlyThenAddsThemWithoutTouchingTheMask() throws IOException {
        Files.createDirectory(folder.resolve("modes"));
        Files.copy(folder.resolve("out/" + ANNOTATED), folder.resolve("modes/" + ANNOTATED));
        String common = "--flair @stripped.nii --stripped --output @modes ";
        Run first = segment(common + "--segment_only --threshold 0.9 --temp ");
        assertThat(first.out()).as(first.err()).contains("used: FLAIR\n").doesNotContain("Periventricular");
        assertThat(first.err()).doesNotContain("atlas registration");
        assertThat(filesIn("modes"))
                .containsExactlyInAnyOrder(MASK, "lesion_stats.csv", "lesions.csv", "findings.json");
        assertThat(lines("modes/lesions.csv").get(1)).startsWith("1,,,");
        assertThat(image("modes/" + MASK).above(0).count())
                .isBetween(1, image("out/" + MASK).above(0).count() * 9 / 10);

        Nifti.write(Volume.of(flair.grid(), at -> painted.get(at) ? 255 : 0), folder.resolve("modes/" + MASK));
        Run second = segment(common + "--annotate_only --existing_seg @modes/" + MASK);
        assertThat(second.err()).contains("locations").doesNotContain("networks ...");
        assertThat(dice(image("modes/" + ANNOTATED).above(0), painted)).isEqualTo(1);
        assertThat(dice(image("modes/" + MASK).above(254), painted)).isEqualTo(1);
        assertThat(lines("modes/lesions.csv").get(1)).startsWith("1,Periventricular,left,");
    }

    @Test
    void aBatchGoesOnAfterABadPatientAndPoolsItsResults() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("cohort/a, broken")).resolve("flair.nii"), "no image");
        SimulatedStudy.write(flair, null, folder.resolve("cohort/b"));
        Run run = segment("--batch @cohort --output @cohort/results");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("1 done, 1 failed");
        List<String> rows = lines("cohort/results/cohort_stats.csv");
        assertThat(rows).hasSize(3);
        assertThat(rows.get(0)).startsWith("Case,Status,Num_Lesions,Num_Vox,Lesion_Volume,Periventricular_Num_Lesions");
        assertThat(rows.get(1))
                .startsWith("\"a, broken\",failed" + ",".repeat(13))
                .contains("Not a NIfTI file");
        assertThat(rows.get(2))
                .matches("b,\\w+," + lines("cohort/results/b/lesion_stats.csv").get(1) + "(,[\\d.]+){8},FLAIR,.*");
        assertThat(Score.DICE.of(Comparison.of(painted.toVolume(), image("cohort/results/b/" + MASK))))
                .isGreaterThan(0.7);
    }

    @Test
    void dicomImagesGetWhatANodeWouldSendAndALaterRunLeavesNoneOfItStale() throws IOException {
        SimulatedStudy.write(flair, null, folder.resolve("scan"));
        String call = "--flair @scan --output @scan/out";
        assertThat(segment(call).status()).isZero();
        assertThat(filesIn("scan/out/dicom-results"))
                .contains("seg.dcm", "sr.dcm", "pdf.dcm", "report-image.dcm", "overlay-0001.dcm", "report.pdf")
                .hasSize(5 + flair.grid().nz());

        Files.copy(folder.resolve("scan/out/dicom-results/sr.dcm"), folder.resolve("scan/out/dicom-results/kept.dcm"));
        assertThat(segment(call + " --segment-only").status()).isZero();
        assertThat(filesIn("scan/out/dicom-results")).containsExactly("kept.dcm");
    }

    @Test
    void imagesOfTwoStudiesOrTwoFormatsGetNoDicomResults() throws IOException {
        SimulatedStudy.write(flair, t1, folder.resolve("one"));
        SimulatedStudy.write(t1, null, folder.resolve("other"));
        assertThat(Stream.of("one/t1", "other", "t1.nii.gz")
                        .map(name ->
                                new VisitSource.Named(folder.resolve("one/flair"), folder.resolve(name), List.of()))
                        .map(source -> source.load(false).series() != null))
                .containsExactly(true, false, false);
    }

    @Test
    void aDicomSeriesIsAnImage() throws IOException {
        SimulatedStudy.write(flair, null, folder.resolve("study"));
        Volume read = new VisitSource.Named(folder.resolve("study/flair"), null, List.of())
                .load(false)
                .visit()
                .flair();
        assertThat(read.grid().coincidesWith(flair.grid())).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--output @flair.nii.gz|a file is in the folder's place",
                "--output @flair.nii.gz/below|Cannot write to",
                "--output @no --temp @flair.nii.gz|Cannot write to",
                "--output @no --t1 @absent.nii|absent.nii does not exist",
                "--output @no --t2 @absent.nii|absent.nii does not exist",
                "--output @no --annotate_only|need each other",
                "--output @no --existing_seg @t1.nii.gz|need each other",
                "--output @no --annotate_only --existing_seg @t1.nii.gz --segment_only|exclude each other",
                "--output @no --annotate_only --existing_seg @flair.nii.gz|not a lesion mask",
                "--output @no --batch @temp|Give either",
                "--output @no --device gpu|auto, cpu or a GPU's index",
                "--output @no --device 99|GPU 99 cannot be used",
                "--output @no --threshold 1|between 0 and 1",
                "--output @no --clipping 99 1|percentiles must rise"
            })
    void aWrongCallIsRefusedBeforeAnyAnalysis(String flags, String cause) {
        Run run = segment("--flair @flair.nii.gz " + flags);
        assertThat(run.err()).contains(cause).doesNotContain("registration");
        assertThat(run.status()).isEqualTo(2);
    }
}
