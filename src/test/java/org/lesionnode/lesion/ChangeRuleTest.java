package org.lesionnode.lesion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.lesionnode.anatomy.Difference;
import org.lesionnode.anatomy.Region;
import org.lesionnode.lesion.change.ChangeRule;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** On a cube of white matter at a level of one, with noise of 0.04. */
class ChangeRuleTest {
    private static final Grid GRID = Grid.upright(24, 24, 24, 1, new Vec3(-12, -12, -12));
    private static final double NOISE = 0.04;
    private static final Mask NONE = ball(0);
    private static final Mask SPOT = ball(2.5);
    private static final Mask LARGE = ball(4);
    private static final Volume PLAIN = showing(NONE, 0);

    private Region region = Region.WHITE_MATTER;
    private boolean thickSlices;
    private double probabilityPercent;
    private double alpha = 0.1;

    private static Mask ball(double radiusMm) {
        return Mask.of(GRID, at -> GRID.position(at).length() < radiusMm);
    }

    private static Volume image(IntToDoubleFunction value) {
        return Volume.of(GRID, value);
    }

    private static Volume showing(Mask lesion, double contrast) {
        return image(at -> lesion.get(at) ? 1 + contrast : 1);
    }

    private int changed(Volume here, Mask mine, Volume there, Mask theirs) {
        Difference difference = new Difference(
                at -> region, NONE.not(), here, there, image(at -> NOISE), PLAIN, new Spread(0, NOISE), thickSlices);
        return new ChangeRule(difference, mine, theirs, alpha, Change.SMALLEST_MM3)
                .inAndBeyondMap(image(at -> LARGE.get(at) ? probabilityPercent : 0))
                .count();
    }

    @Test
    void aLesionOfOneMapThatIsBrighterAtThatVisitHasChanged() {
        assertThat(changed(showing(SPOT, 0.5), SPOT, PLAIN, NONE)).isEqualTo(SPOT.count());
    }

    @Test
    void aLesionThatTheOtherMapMerelyMissedHasNot() {
        assertThat(changed(showing(SPOT, 0.5), SPOT, showing(SPOT, 0.5), NONE)).isZero();
    }

    @Test
    void aLesionOfBothMapsHasNotWhateverItsBrightness() {
        assertThat(changed(showing(SPOT, 0.9), SPOT, PLAIN, SPOT)).isZero();
    }

    @Test
    void aLesionThatIsOnlySomewhatFainterAtTheOtherVisitHasNot() {
        assertThat(changed(showing(SPOT, 0.6), SPOT, showing(SPOT, 0.35), NONE)).isZero();
    }

    @Test
    void growthIsWhatLiesOutsideTheOtherMap() {
        assertThat(changed(showing(LARGE, 0.5), LARGE, showing(SPOT, 0.5), SPOT))
                .isEqualTo(LARGE.count() - SPOT.count());
    }

    @Test
    void alphaDecidesOnAFaintRim() {
        Volume fading = image(at -> SPOT.get(at) ? 1.5 : LARGE.get(at) ? 1.07 : 1);
        Mask core = ball(1.1);

        assertThat(changed(fading, LARGE, showing(core, 0.5), core)).isEqualTo(LARGE.count() - core.count());
        alpha = 0.01;
        assertThat(changed(fading, LARGE, showing(core, 0.5), core)).isEqualTo(SPOT.count() - core.count());
    }

    @Test
    void fifteenMicrolitresCountAndFourteenDoNot() {
        Mask fifteen = Mask.ofVoxels(GRID, SPOT.voxels().limit(15));
        Mask fourteen = Mask.ofVoxels(GRID, SPOT.voxels().limit(14));

        assertThat(changed(showing(fifteen, 0.5), fifteen, PLAIN, NONE)).isEqualTo(15);
        assertThat(changed(showing(fourteen, 0.5), fourteen, PLAIN, NONE)).isZero();
    }

    @Test
    void theLessTheNetworksSuspectASpotTheMoreItMustStandOut() {
        Volume faint = showing(SPOT, 4.5 * NOISE);
        Volume plainer = showing(SPOT, 6 * NOISE);

        assertThat(changed(faint, NONE, PLAIN, NONE)).isZero();
        assertThat(changed(plainer, NONE, PLAIN, NONE)).isEqualTo(SPOT.count());
        region = Region.CORTEX;
        assertThat(changed(plainer, NONE, PLAIN, NONE)).isZero();
        probabilityPercent = 19;
        assertThat(changed(faint, NONE, PLAIN, NONE)).isZero();
        probabilityPercent = 20;
        assertThat(changed(faint, NONE, PLAIN, NONE)).isEqualTo(SPOT.count());
    }

    @Test
    void onThickSlicesTheSubtractionAloneFindsNothing() {
        thickSlices = true;

        assertThat(changed(showing(SPOT, 0.5), NONE, PLAIN, NONE)).isZero();
    }

    @Test
    void tissueInThePlaceOfFluidIsNoLesion() {
        assertThat(changed(showing(SPOT, 0.3), SPOT, showing(SPOT, -0.7), NONE)).isZero();
    }

    @Test
    void aSpotThatFloatsInFluidNeedsTheNetworksSuspicion() {
        Volume plexus = image(at -> SPOT.get(at) ? 1.4 : 0.2);
        Volume dimmer = image(at -> SPOT.get(at) ? 1 : 0.2);

        assertThat(changed(plexus, NONE, dimmer, NONE)).isZero();
        probabilityPercent = 20;
        assertThat(changed(plexus, NONE, dimmer, NONE)).isEqualTo(SPOT.count());
    }

    @Test
    void besideFluidASpotThatNoMapHoldsMustBeAllButAbsentAtTheOtherVisit() {
        DoubleFunction<Volume> byTheVentricle = spot -> image(at -> SPOT.get(at) ? spot : GRID.x(at) > 14 ? 0.2 : 1);

        assertThat(changed(showing(SPOT, 0.5), NONE, showing(SPOT, 0.15), NONE)).isEqualTo(SPOT.count());
        assertThat(changed(byTheVentricle.apply(1.5), NONE, byTheVentricle.apply(1.15), NONE))
                .isZero();
        assertThat(changed(byTheVentricle.apply(1.5), NONE, byTheVentricle.apply(1), NONE))
                .isEqualTo(SPOT.count());
    }

    @Test
    void aWidePatchThatNoMapHoldsIsShading() {
        assertThat(changed(showing(ball(8), 0.3), NONE, PLAIN, NONE)).isZero();
    }
}
