package org.lesionnode.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.lesionnode.Python;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Nifti;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class EvaluateCommandTest {
    private static final String LIST = "case,truth,prediction\nJosé,t0.nii,p0.nii\nb,t1.nii,p1.nii\nc,t2.nii,p2.nii\n";
    private static final List<Path> MASKS = new ArrayList<>();

    @TempDir
    static Path folder;

    @BeforeAll
    static void paintThreeCases() throws IOException {
        List<Vec3> spacings = List.of(new Vec3(1, 1, 1), new Vec3(0.5, 0.9, 3), new Vec3(1.2, 0.7, 0.8));
        for (int at = 0; at < 3; at++) {
            Vec3 mm = spacings.get(at);
            Grid grid = new Grid(
                    41, 36, 23, Affine.scaling(mm.x(), mm.y(), mm.z()).then(Affine.rotation(new Vec3(0.2, 0, at))));
            Mask common = balls(grid, at, 14, 5);
            Mask missed = balls(grid, 10 + at, 20, 3);
            Mask nearly = Mask.of(grid, index -> index >= 2 && common.get(index - 2));
            MASKS.addAll(List.of(folder.resolve("t" + at + ".nii"), folder.resolve("p" + at + ".nii")));
            Nifti.write(common.or(missed), MASKS.get(2 * at));
            Nifti.write(nearly.or(balls(grid, 20 + at, 15, 2.5)), MASKS.get(2 * at + 1));
        }
    }

    private static Mask balls(Grid grid, int seed, int count, double largestRadiusMm) {
        Random random = new Random(seed);
        Mask all = Mask.of(grid, index -> false);
        for (int ball = 0; ball < count; ball++) {
            Vec3 centre = grid.position(random.nextInt(grid.voxelCount()));
            double radius = largestRadiusMm * random.nextDouble();
            all = all.or(Mask.of(grid, index -> grid.position(index).distanceTo(centre) <= radius));
        }
        return all;
    }

    private static Run evaluate(byte[] list, String format) throws IOException {
        return Run.of("evaluate", "--cohort", Files.write(folder.resolve("list.csv"), list), "--format", format);
    }

    @Test
    void everyScoreAgreesWithMedpyAndScipy() throws IOException {
        ObjectMapper json = new ObjectMapper();
        JsonNode theirs = json.readTree(Python.run("medpy_scores.py", List.of("medpy", "nibabel"), MASKS.toArray()));
        JsonNode ours = json.readTree(evaluate(LIST.getBytes(UTF_8), "json").out());
        assertThat(theirs.get("cases")).hasSize(3);
        for (int at = 0; at < 3; at++) {
            JsonNode scores = ours.get("cases").get(at);
            theirs.get("cases").get(at).properties().forEach(score -> {
                double expected = score.getValue().asDouble();
                assertThat(expected).as(score.getKey()).isPositive().isNotEqualTo(1);
                assertThat(scores.get(score.getKey()).asDouble())
                        .as(score.getKey())
                        .isCloseTo(expected, within(1e-5 * Math.max(1, expected)));
            });
        }
        assertThat(ours.get("isbiScore").asDouble())
                .isCloseTo(theirs.get("isbiScore").asDouble(), within(1e-5));
    }

    static Stream<byte[]> savedLists() {
        return Stream.of(
                ("\uFEFF" + LIST.replace("\n", "\r\n")).getBytes(UTF_8),
                LIST.replace(',', '\t').getBytes(UTF_16),
                LIST.replace('\n', '\r').getBytes(UTF_16LE),
                ("sep=;\n" + LIST.replace(",", " ; ") + ";;\n\n").getBytes(UTF_8),
                ("Our cohort\n\n" + LIST.replace("case,truth,prediction", "Patient,\"Truth\", PREDICTION"))
                        .getBytes(UTF_8),
                LIST.replace(",t1.nii", ",\".\\t1.nii\"").getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedLists")
    void aListGivesTheSameScoresHoweverItWasSaved(byte[] list) throws IOException {
        assertThat(evaluate(list, "csv").out())
                .contains("case,José,all,0.")
                .isEqualTo(evaluate(LIST.getBytes(UTF_8), "csv").out());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,b/t0.nii,p0.nii|needs a header row",
                "truth,prediction|lists no case",
                "truth,prediction/t0.nii|row 2 needs both",
                "truth,prediction/t0.nii,p0.nii,more|row 2 has more cells",
                "truth,prediction/t0.nii,p0.nii/t0.nii,p0.nii|row 3 repeats",
                "truth,prediction/\"t0.nii,p0.nii|not a table",
                "case,truth,prediction/é,t0.nii,p0.nii|save it as UTF-8",
                "truth,prediction/t0.nii,p0.nii/t1.nii,p2.nii/t2.nii,none.nii|2 of 3 cases cannot be scored"
            })
    void aBadListGivesItsCauseAndNoScores(String list, String cause) throws IOException {
        Run run = evaluate(list.replace('/', '\n').getBytes(ISO_8859_1), "text");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void theTextShowsEachCaseTheMeanAndTheSizeClasses() throws IOException {
        assertThat(evaluate(LIST.getBytes(UTF_8), "text").out())
                .contains("José", "ISBI score", "11-100 mm3")
                .containsPattern("Dice +0\\.\\d{3} +0\\.\\d{3} +3 +0\\.\\d{3}");
    }

    @Test
    void labelledMasksAreScoredByLocation() throws IOException {
        Path truth = write("truth.nii", 1, 1, 1, 0, 4, 4, 4);
        Path prediction = write("prediction.nii", 1, 1, 1, 0, 0, 0, 0);
        Run run = Run.of("evaluate", "--truth", truth, "--prediction", prediction, "--by-location", "--format=json");
        JsonNode groups = new ObjectMapper().readTree(run.out()).at("/cases/0/groups");
        assertThat(groups.at("/periventricular/dice").toString()).isEqualTo("1");
        assertThat(groups.at("/infratentorial/lesionSensitivity").toString()).isEqualTo("0");
        assertThat(groups.at("/juxtacortical/dice").isNull()).isTrue();
        assertThat(run.err()).contains("every lesion of the prediction has label 1");
        assertThat(Run.of("evaluate", "--truth", write("255.nii", 255), "--prediction", truth, "--by-location")
                        .err())
                .contains("not location labels");
    }

    @Test
    void anImageIsNotTakenForAMask() {
        Run run = Run.of("evaluate", "--truth", "atlas/regions.nii.gz", "--prediction", MASKS.get(0));
        assertThat(run.err()).contains("not a lesion mask");
    }

    @Test
    void oneMaskAloneIsAWrongCall() {
        assertThat(Run.of("evaluate", "--truth", MASKS.get(0)).status()).isEqualTo(2);
    }

    private static Path write(String name, float... labels) throws IOException {
        Nifti.writeLabels(new Volume(Grid.upright(labels.length, 1, 1, 1, Vec3.ZERO), labels), folder.resolve(name));
        return folder.resolve(name);
    }
}
