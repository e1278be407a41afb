package org.lesionnode.volume;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class GeometryPropertiesTest {
    @Property(seed = "1", tries = 300)
    void aMapAndItsInverseCancel(@ForAll long seed) {
        Random random = new Random(seed);
        Affine sheared =
                Geometries.turn(random).then(Geometries.volume(random).grid().toWorld());
        assertThat(Geometries.distance(sheared.then(sheared.inverse()), Affine.IDENTITY))
                .isLessThan(1e-9);
    }

    @Property(seed = "2", tries = 500)
    void aTurnSurvivesAsAQuaternion(@ForAll long seed) {
        Affine turn = Geometries.turn(new Random(seed));
        // What is within 0.0007 radians of a half turn is read as one.
        assertThat(Geometries.distance(Quaternions.toRotation(Quaternions.of(turn)), turn))
                .isLessThan(7e-4);
    }

    @Property(seed = "3", tries = 300)
    void theRigidPartOfAStretchedMotionIsTheMotion(@ForAll long seed) {
        Random random = new Random(seed);
        Affine motion = Geometries.turn(random).withOrigin(Geometries.point(random, 100));
        Vec3 pivot = Geometries.point(random, 100);
        Affine stretch = Affine.scaling(random.nextDouble(0.5, 2), random.nextDouble(0.5, 2), 1)
                .about(pivot);
        assertThat(Geometries.distance(stretch.then(motion).rigidPart(pivot), motion))
                .isLessThan(1e-9);
    }

    @Property(seed = "4", tries = 200)
    void voxelsKeepTheirPlaceThroughAnotherAxisOrder(@ForAll long seed) {
        Volume volume = Geometries.volume(new Random(seed));
        Grid grid = volume.grid();
        Affine world = grid.toWorld();
        Affine reordered =
                new Affine(world.zAxis(), world.xAxis().times(-1), world.yAxis(), world.apply(grid.nx() - 1, 0, 0));
        Volume other = Resampling.nearest(volume, new Grid(grid.nz(), grid.nx(), grid.ny(), reordered));
        assertThat(other.get(0)).isEqualTo(volume.get(grid.nx() - 1, 0, 0));
        assertThat(Resampling.nearest(other, grid).values()).isEqualTo(volume.values());
    }
}
