import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * An ellipsoid with a soft edge.
 *
 * @param shape from the unit ball to the world
 * @param contrast how much brighter its core is on a FLAIR than the tissue that it replaces
 */
record PaintedLesion(Affine shape, double contrast) {
    /** The sizes of real increases, in Table 5 of Schmidt et al. (2019): the classes' limits, and their counts. */
    private static final double[] LIMITS_MM3 = {15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300, 500, 1000, 3000};

    private static final int[] COUNTS = {66, 51, 52, 70, 40, 86, 30, 38, 27, 14, 14, 5, 3};
    private static final int ALL = 496;
    private static final double EDGE_MM = 1;
    private static final double STEP_MM = 0.35;

    /** At the origin. */
    static PaintedLesion drawn(Random random) {
        int sizeClass = 0;
        for (int rank = random.nextInt(ALL); rank >= COUNTS[sizeClass]; sizeClass++) {
            rank -= COUNTS[sizeClass];
        }
        double radius = radiusOf(random.nextDouble(LIMITS_MM3[sizeClass], LIMITS_MM3[sizeClass + 1]));
        double stretch = random.nextDouble(1, 1.5);
        double across = radius / Math.sqrt(stretch);
        Vec3 turn = new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        return new PaintedLesion(
                Affine.scaling(radius * stretch, across, across).then(Affine.rotation(turn)),
                random.nextDouble(0.3, 0.7));
    }

    private static double radiusOf(double volumeMm3) {
        return Math.cbrt(volumeMm3 * 3 / (4 * Math.PI));
    }

    PaintedLesion movedBy(Affine motion) {
        return new PaintedLesion(shape.then(motion), contrast);
    }

    double volumeMm3() {
        return 4 * Math.PI / 3 * shape.determinant();
    }

    double reachMm() {
        return shape.xAxis().length();
    }

    /** Multiplies the image by one plus this, where the lesion fills a voxel. */
    void paintInto(Volume image, double gain) {
        shares(image.grid()).forEach((voxel, share) -> image.values()[voxel] *= (float) (1 + gain * share));
    }

    /** How much of each voxel it fills. */
    Map<Integer, Double> shares(Grid grid) {
        Affine toBall = shape.inverse();
        Affine toVoxels = grid.toWorld().inverse();
        double radius = radiusOf(volumeMm3());
        double part = STEP_MM * STEP_MM * STEP_MM / grid.voxelVolumeMm3();
        int steps = (int) ((reachMm() + 2 * EDGE_MM) / STEP_MM);
        Map<Integer, Double> shares = new HashMap<>();
        for (int i = -steps; i <= steps; i++) {
            for (int j = -steps; j <= steps; j++) {
                for (int k = -steps; k <= steps; k++) {
                    // The lattice is slanted, so that it does not beat with the voxels'.
                    Vec3 point = shape.origin().plus(slanted(i, j, k));
                    double inside = Math.min(1, 0.5 + (1 - toBall.apply(point).length()) * radius / EDGE_MM);
                    Vec3 at = toVoxels.apply(point);
                    int x = (int) Math.round(at.x());
                    int y = (int) Math.round(at.y());
                    int z = (int) Math.round(at.z());
                    if (inside > 0 && grid.contains(x, y, z)) {
                        shares.merge(grid.index(x, y, z), inside * part, Double::sum);
                    }
                }
            }
        }
        return shares;
    }

    private Vec3 slanted(int i, int j, int k) {
        return shape.xAxis()
                .unit()
                .times(i)
                .plus(shape.yAxis().unit().times(j))
                .plus(shape.zAxis().unit().times(k))
                .times(STEP_MM);
    }
}
