import java.util.Random;
import java.util.stream.IntStream;
import org.lesionnode.analysis.Visit;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Intensities;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** A visit as it might look had the patient stood up and lain down again: moved, shaded, and with fresh noise. */
final class Rescan {
    private static final double LARGEST_TURN = Math.toRadians(5);
    private static final double LARGEST_SHIFT_MM = 4;
    private static final double SHADING = 0.08;
    private static final double SHADING_WAVELENGTH_MM = 250;
    private static final double NOISE = 0.05;

    private final Random random;
    private final Affine motion;

    Rescan(Grid flair, Random random) {
        this.random = random;
        motion = Affine.rotation(within(LARGEST_TURN))
                .about(flair.centre())
                .then(Affine.translation(within(LARGEST_SHIFT_MM)));
    }

    /** From the world of the first scan to that of the second. */
    Affine motion() {
        return motion;
    }

    Visit moved(Visit visit) {
        return new Visit(moved(visit.flair()), visit.t1() == null ? null : moved(visit.t1()), visit.stripped());
    }

    /** The FLAIR alone, moved, in axial slices that each average so many of its own of 1 mm. */
    Visit sliced(Visit visit, int thickness) {
        Volume thin = moved(visit.flair());
        Grid fine = thin.grid();
        Affine toThin = Affine.scaling(1, 1, thickness).withOrigin(new Vec3(0, 0, (thickness - 1) / 2.0));
        Grid thick = new Grid(fine.nx(), fine.ny(), fine.nz() / thickness, toThin.then(fine.toWorld()));
        Volume flair = Volume.of(
                thick,
                at -> IntStream.range(0, thickness)
                        .mapToDouble(step -> thin.get(thick.x(at), thick.y(at), thickness * thick.z(at) + step))
                        .average()
                        .orElseThrow());
        return new Visit(flair, null, visit.stripped());
    }

    Visit degraded(Visit visit) {
        return new Visit(degraded(visit.flair()), visit.t1() == null ? null : degraded(visit.t1()), visit.stripped());
    }

    private Volume moved(Volume image) {
        return Resampling.linear(image.movedBy(motion), image.grid());
    }

    // Three waves of shading, and another receiver gain. What is exactly zero was cut away, and stays so.
    private Volume degraded(Volume image) {
        Grid grid = image.grid();
        double tissue = Intensities.of(image, at -> image.get(at) > 0).mean();
        double noise =
                NOISE * Intensities.of(image, at -> image.get(at) > tissue / 2).median();
        double gain = 0.7 + 0.6 * random.nextDouble();
        Vec3[] waves = {wave(), wave(), wave()};
        Vec3 phases = within(Math.PI);
        Volume result = Volume.zeros(grid);
        for (int at = 0; at < grid.voxelCount(); at++) {
            if (image.get(at) != 0) {
                Vec3 place = grid.position(at);
                double shading = 1;
                for (int wave = 0; wave < waves.length; wave++) {
                    shading += SHADING * Math.sin(waves[wave].dot(place) + phases.get(wave));
                }
                result.values()[at] =
                        (float) (gain * Math.abs(shading * image.get(at) + noise * random.nextGaussian()));
            }
        }
        return result;
    }

    private Vec3 wave() {
        return within(1).unit().times(2 * Math.PI / SHADING_WAVELENGTH_MM);
    }

    private Vec3 within(double reach) {
        return new Vec3(
                random.nextDouble(-reach, reach), random.nextDouble(-reach, reach), random.nextDouble(-reach, reach));
    }
}
