package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

class UniBackgroundTest {
    private static final Volume T1 = Shipped.PATIENT.t1();

    @ParameterizedTest
    @ValueSource(doubles = {0, -2048})
    void theNoiseGoesAndTheBrainStays(double offset) {
        Volume uni = SimulatedUni.of(T1);
        Mask kept = UniBackground.removedFrom(Volume.of(uni.grid(), at -> uni.get(at) + offset))
                .orElseThrow()
                .above(0);
        Mask air = T1.above(60).not();
        Mask brain = Resampling.linear(Shipped.ATLAS.brain().toVolume().movedBy(SimulatedPatient.POSE), T1.grid())
                .above(0.5)
                .and(T1.above(300));
        assertThat((double) kept.and(air).count() / air.count()).isLessThan(0.03);
        assertThat((double) kept.and(brain).count() / brain.count()).isGreaterThan(0.99);
    }

    @Test
    void anOrdinaryT1IsLeftAloneAlsoWhenItsBackgroundIsGrey() {
        assertThat(UniBackground.removedFrom(T1)).isEmpty();
        assertThat(UniBackground.removedFrom(Volume.of(T1.grid(), at -> T1.get(at) < 60 ? 500 : T1.get(at))))
                .isEmpty();
    }
}
