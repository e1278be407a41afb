package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class BiasCorrectionTest {
    private static final Volume FLAIR = Resampling.shrink(Shipped.ATLAS.flair(), 2);
    private static final Grid GRID = FLAIR.grid();
    private static final Mask BRAIN = Resampling.mask(Shipped.ATLAS.brain(), GRID);
    private static final Mask WHITE =
            Resampling.linear(Shipped.ATLAS.white(), GRID).above(0.9);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSurfaceCoilsFieldIsRemovedFromEitherContrast(boolean t1) {
        Volume plain = t1 ? Resampling.shrink(Shipped.ATLAS.t1(), 2) : FLAIR;
        Volume shaded = Shipped.nearACoil(plain, new Vec3(40, -130, 20));
        assertThat(unevenness(shaded, plain)).isGreaterThan(1.8);
        assertThat(unevenness(corrected(shaded), corrected(plain))).isLessThan(1.05);
    }

    @Test
    void aHeavyLesionLoadIsNotTakenForAField() {
        Mask lesions = WHITE.and(Mask.of(GRID, at -> GRID.position(at).distanceTo(new Vec3(25, -20, 30)) < 32));
        assertThat(lesions.volumeMm3()).isGreaterThan(50_000);
        Volume even = corrected(Volume.of(GRID, at -> FLAIR.get(at) * (lesions.get(at) ? 1.6 : 1)));
        double contrast = Intensities.of(even, lesions::get).median()
                / Intensities.of(even, WHITE.and(lesions.not())::get).median();
        assertThat(contrast).isCloseTo(1.6, withinPercentage(3));
    }

    @Test
    void anImageWithoutSignalIsLeftForTheNormalisationToRefuse() {
        assertThat(corrected(Volume.zeros(GRID)).above(0).count()).isZero();
    }

    private static Volume corrected(Volume image) {
        return new BiasCorrection(Shipped.ATLAS)
                .of(new Brain(BRAIN, image.within(BRAIN), null, Affine.IDENTITY))
                .flair();
    }

    /** How far the ratio of two images varies over the white matter. */
    private static double unevenness(Volume one, Volume other) {
        Intensities ratios = Intensities.of(Volume.of(GRID, at -> one.get(at) / other.get(at)), WHITE::get);
        return ratios.percentile(99) / ratios.percentile(1);
    }
}
