package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** None of the patients scored here taught the brain network. */
class RealHeadsTest {
    private static final List<String> MS3SEG =
            List.of("101228", "101627", "102313", "104670", "104899", "106639", "107130", "110218", "111008", "112776");

    @Test
    void brainsAndVentriclesMatchThePublishedMasks() {
        AtlasMapping mapping = new AtlasMapping(Shipped.ATLAS);
        List<Double> brainScores = new ArrayList<>();
        for (String number : MS3SEG) {
            String patient = "labelled/ms3seg/" + number;
            Volume flair = Shipped.image(patient, "flair");
            AlignedHead head = Shipped.ALIGNMENT.toTemplate(flair, Shipped.image(patient, "t1"));
            Brain brain = Shipped.brainOf(head);
            Anatomy anatomy = mapping.map(head, brain, Mask.of(brain.grid(), at -> false));

            double ventricles = score(head, anatomy.mask(Region::isVentricle), Shipped.image(patient, "ventricles"));
            System.out.printf("%s: ventricles %.3f%n", number, ventricles);
            assertThat(ventricles).as("ventricles of " + number).isGreaterThanOrEqualTo(0.70);
            Volume brainMask = Shipped.image(patient, "brainmask");
            if (brainMask != null) {
                brainScores.add(score(head, brain.mask(), brainMask));
            }
        }
        System.out.println("brains " + brainScores);
        // Held as a mean: two published masks take in orbits and scalp, or cut off cortex (docs/accuracy.md).
        assertThat(brainScores.stream().mapToDouble(score -> score).average().orElseThrow())
                .isGreaterThanOrEqualTo(0.92);
        assertThat(brainScores).hasSize(8).allMatch(score -> score > 0.88);
    }

    @ParameterizedTest
    @ValueSource(strings = {"follow-up/patient01/visit1", "follow-up/patient01/visit2"})
    void aDefacedHeadFillsTheTemplate(String patient) {
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(Shipped.image(patient, "flair"), Shipped.image(patient, "t1"));
        Brain brain = Shipped.brainOf(head);
        Mask template = Resampling.mask(Shipped.ATLAS.brain().movedBy(brain.templateToBrain()), brain.grid());
        assertThat(head.warnings()).isEmpty();
        assertThat(Shipped.dice(brain.mask(), template)).isGreaterThan(0.93);
    }

    @Test
    void strongShadingDoesNotPullTheTemplateOntoTheScalp() {
        AlignedHead head =
                Shipped.ALIGNMENT.toTemplate(Shipped.image("dicom/volumes/siemens-xa-enhanced-t1", "expected"), null);
        assertThat(Shipped.brainOf(head).mask().volumeMm3() / 1000).isBetween(1200.0, 1700.0);
    }

    private static double score(AlignedHead head, Mask inMni, Volume published) {
        return Shipped.dice(head.toFlairGrid(inMni.toVolume(), published.grid()).above(0.5), published.above(0));
    }
}
