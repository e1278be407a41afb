package org.lesionnode.anatomy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.Side;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

class LocationsTest {
    private static final SimulatedPatient PATIENT = Shipped.PATIENT;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachPaintedLesionGetsItsLocationAndSideInATurnedHead(boolean withT1) {
        Affine turn = Affine.rotation(new Vec3(0, 0.2, 0.38));
        Affine toMni = SimulatedPatient.POSE.then(turn).inverse();
        List<Lesion> lesions = locate(
                PATIENT.flair().movedBy(turn),
                withT1 ? PATIENT.t1() : null,
                PATIENT.lesions().movedBy(turn));
        assertThat(lesions.stream()
                        .sorted(Comparator.comparingDouble(
                                lesion -> toMni.apply(lesion.blob().centre()).z())))
                .extracting(Lesion::location, Lesion::side)
                .containsExactly(
                        tuple(Location.INFRATENTORIAL, Side.RIGHT),
                        tuple(Location.PERIVENTRICULAR, Side.RIGHT),
                        tuple(Location.PERIVENTRICULAR, Side.RIGHT),
                        tuple(Location.PERIVENTRICULAR, Side.LEFT),
                        tuple(Location.SUBCORTICAL, Side.RIGHT),
                        tuple(Location.SUBCORTICAL, Side.LEFT),
                        tuple(Location.JUXTACORTICAL, Side.LEFT));
    }

    @Test
    void aLesionOnTheWallOfAWidenedVentricleIsPeriventricular() {
        Grid grid = PATIENT.flair().grid();
        Mask inAtlas = Mask.of(
                Shipped.ATLAS.grid(), at -> Region.of(Shipped.ATLAS.regions().get(at)) == Region.LATERAL_VENTRICLE);
        Mask widened = Morphology.dilate(Resampling.mask(inAtlas.movedBy(SimulatedPatient.POSE), grid), 6);
        Vec3 site = SimulatedPatient.POSE.apply(new Vec3(22, -6, 35));
        Mask lesion = Mask.of(grid, at -> grid.position(at).distanceTo(site) < 3.5 && !widened.get(at));
        Volume plain =
                Volume.of(grid, at -> lesion.get(at) ? 780 : PATIENT.flair().get(at));
        Volume atrophic = Volume.of(grid, at -> widened.get(at) ? 50 : plain.get(at));

        assertThat(locate(plain, null, lesion)).extracting(Lesion::location).containsExactly(Location.SUBCORTICAL);
        assertThat(locate(atrophic, null, lesion))
                .extracting(Lesion::location)
                .containsExactly(Location.PERIVENTRICULAR);
    }

    private static List<Lesion> locate(Volume flair, Volume t1, Mask lesions) {
        AlignedHead head = Shipped.ALIGNMENT.toTemplate(flair, t1);
        Brain brain = Shipped.brainOf(head);
        Anatomy anatomy = new AtlasMapping(Shipped.ATLAS)
                .map(head, brain, Resampling.mask(lesions.movedBy(head.flairToMni()), brain.grid()));
        return new Locator(anatomy, head.flairToMni()).locate(Blob.allIn(lesions));
    }
}
