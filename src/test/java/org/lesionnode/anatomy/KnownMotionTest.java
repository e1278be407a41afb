package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.registration.HeadRegistration;
import org.lesionnode.registration.Pyramid;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** Real heads are turned by 25 degrees and shifted by 40 mm. The error is the largest anywhere in the brain. */
class KnownMotionTest {
    private static final double LIMIT_MM = 0.5;
    private static final Mask BRAIN =
            Resampling.shrink(Shipped.ATLAS.brain().toVolume(), 4).above(0.5);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "unlabelled/patient03",
                "unlabelled/patient20",
                "labelled/ms3seg/104670",
                "labelled/mslesseg/P18-visit1"
            })
    void aMovedResampledAndNoisyHeadIsFoundAgain(String patient) {
        Volume t1 = Shipped.image(patient, "t1");
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(t1, null);
        Mask brain = BRAIN.movedBy(head.templateToHead().then(head.flairToMni().inverse()));
        HeadRegistration registration = new HeadRegistration(new Pyramid(t1), brain);
        Random random = new Random(patient.hashCode());
        for (int trial = 0; trial < 2; trial++) {
            Affine motion = motion(random, t1.grid().centre());
            Affine found = registration
                    .rigid(new Pyramid(rescanned(t1.movedBy(motion), random)))
                    .fixedToMoving();
            assertRecovered(patient + ", T1 to itself", found, motion, brain);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "unlabelled/patient04",
                "follow-up/patient01/visit1",
                "labelled/ms3seg/101228",
                "labelled/mslesseg/P39-visit1"
            })
    void theFlairReachesTheSamePlaceInMniSpaceHoweverEachImageLay(String patient) {
        Volume flair = Shipped.image(patient, "flair");
        Volume t1 = Shipped.image(patient, "t1");
        Affine mniToFlair = Shipped.ALIGNMENT.toTemplate(flair, t1).flairToMni().inverse();
        Random random = new Random(patient.hashCode());
        for (int trial = 0; trial < 2; trial++) {
            Affine motion = motion(random, flair.grid().centre());
            AlignedHead moved = Shipped.ALIGNMENT.toTemplate(
                    flair.movedBy(motion), t1.movedBy(motion(random, t1.grid().centre())));
            assertThat(moved.t1()).isNotNull();
            assertRecovered(
                    patient + ", FLAIR to T1 to MNI", moved.flairToMni().inverse(), mniToFlair.then(motion), BRAIN);
        }
    }

    private static void assertRecovered(String what, Affine found, Affine truth, Mask brain) {
        double errorMm = brain.voxels()
                .mapToObj(brain.grid()::position)
                .mapToDouble(point -> found.apply(point).distanceTo(truth.apply(point)))
                .max()
                .orElseThrow();
        System.out.printf("%s: %.2f mm%n", what, errorMm);
        assertThat(errorMm).as(what).isLessThan(LIMIT_MM);
    }

    private static Affine motion(Random random, Vec3 centre) {
        return Affine.rotation(direction(random).times(Math.toRadians(25)))
                .about(centre)
                .then(Affine.translation(direction(random).times(40)));
    }

    private static Vec3 direction(Random random) {
        return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
    }

    // On a new grid, with another contrast and fresh noise, so that no voxel is shared with the original.
    private static Volume rescanned(Volume head, Random random) {
        Grid grid = Grid.upright(200, 200, 200, 1.2, head.grid().centre().minus(new Vec3(120, 120, 120)));
        float[] values = Resampling.linear(head, grid).values();
        for (int at = 0; at < values.length; at++) {
            values[at] = (float) (Math.sqrt(Math.max(0, values[at])) * (1 + 0.1 * (random.nextFloat() - 0.5)));
        }
        return new Volume(grid, values);
    }
}
