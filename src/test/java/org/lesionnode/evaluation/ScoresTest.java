package org.lesionnode.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class ScoresTest {
    /** A row of 1 mm voxels: a digit is a label, anything else is background. */
    private static Volume row(String picture) {
        return Volume.of(
                Grid.upright(picture.length(), 1, 1, 1, Vec3.ZERO),
                at -> Math.max(0, Character.digit(picture.charAt(at), 10)));
    }

    private static Comparison compare(String truth, String prediction) {
        return Comparison.of(row(truth), row(prediction));
    }

    private static Cohort cohort(Comparison... comparisons) {
        return new Cohort(
                Arrays.stream(comparisons).map(one -> new Cohort.Case("", one)).toList());
    }

    @Test
    void aLesionIsFoundWhenATenthOfItIsMarked() {
        assertThat(Score.LESION_SENSITIVITY.of(compare(".1111111111..", "..........111")))
                .isEqualTo(1);
        Comparison less = compare("11111111111..", "..........111");
        assertThat(Score.LESION_SENSITIVITY.of(less)).isZero();
        assertThat(Score.LTPR.of(less)).isEqualTo(1);
    }

    @Test
    void lesionsUnderThreeCubicMillimetresCountForDiceAndLfprButNotForF1() {
        Comparison comparison = compare("111..11.....", "111......11.");
        assertThat(Score.LESION_F1.of(comparison)).isEqualTo(1);
        assertThat(Score.TRUTH_LESIONS.of(comparison)).isEqualTo(1);
        assertThat(Score.DICE.of(comparison)).isEqualTo(0.6);
        assertThat(Score.LFPR.of(comparison)).isEqualTo(0.5);
    }

    @Test
    void anEmptyPredictionScoresZeroAndStaysInTheMean() {
        Cohort cohort = cohort(compare("111", "111"), compare("111", "..."));
        assertThat(cohort.spread(Score.DICE).mean()).isEqualTo(0.5);
        assertThat(cohort.spread(Score.LESION_F1).mean()).isEqualTo(0.5);
        assertThat(cohort.spread(Score.HAUSDORFF).count()).isEqualTo(1);
    }

    @Test
    void twoEmptyMasksHaveNoDice() {
        Cohort cohort = cohort(compare("111.", ".111"), compare("...", "..."));
        assertThat(cohort.spread(Score.DICE).count()).isEqualTo(1);
        assertThat(cohort.spread(Score.DICE).mean()).isEqualTo(2 / 3.0);
    }

    @Test
    void poolingWeighsCasesByTheirLesions() {
        Cohort cohort = cohort(compare("111.111.111", "111.111.111"), compare("111....", "....111"));
        assertThat(cohort.spread(Score.DICE).mean()).isEqualTo(0.5);
        assertThat(cohort.spread(Score.DICE).standardDeviation()).isCloseTo(Math.sqrt(0.5), within(1e-12));
        assertThat(Score.DICE.of(cohort.pooled())).isEqualTo(0.75);
        assertThat(Score.LESION_F1.of(cohort.pooled())).isEqualTo(0.75);
        assertThat(cohort.isbiScore()).isNaN();
    }

    @Test
    void aLesionThatTheMasksLocateDifferentlyIsStillFound() {
        Comparison comparison = compare("222.444", "333....");
        assertThat(Score.LESION_SENSITIVITY.of(comparison.only(lesion -> lesion.label() == 2)))
                .isEqualTo(1);
        assertThat(Score.LESION_PPV.of(comparison.only(lesion -> lesion.label() == 3)))
                .isEqualTo(1);
        assertThat(Score.LESION_SENSITIVITY.of(comparison.only(lesion -> lesion.label() == 4)))
                .isZero();
    }

    @Test
    void aSizeClassIncludesItsUpperLimit() {
        Comparison comparison = compare("11.111.1111111111.11111111111", ".".repeat(29));
        assertThat(List.of(SizeClass.values()))
                .map(size -> comparison.only(size::holds).truth().size())
                .containsExactly(2, 1, 0, 0, 0);
    }

    @Test
    void masksAreComparedInTheWorldWhateverTheirAxisOrder() {
        Volume truth = row("111....");
        Affine backwardsAlongY =
                new Affine(new Vec3(0, 1, 0), new Vec3(-1, 0, 0), new Vec3(0, 0, 1), new Vec3(6, 0, 0));
        Volume turned = Resampling.nearest(truth, new Grid(1, 7, 1, backwardsAlongY));
        assertThat(turned.values()).containsExactly(0, 0, 0, 0, 1, 1, 1);
        assertThat(Score.DICE.of(Comparison.of(truth, turned))).isEqualTo(1);
    }

    @Test
    void masksOnDifferentGridsAreRefused() {
        Volume shifted = row("111").movedBy(Affine.translation(new Vec3(0.5, 0, 0)));
        assertThatThrownBy(() -> Comparison.of(row("111"), shifted)).hasMessageContaining("different grids");
    }
}
