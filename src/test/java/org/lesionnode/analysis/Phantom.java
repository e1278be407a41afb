package org.lesionnode.analysis;

import static org.assertj.core.api.Assertions.within;
import static org.lesionnode.analysis.Phantom.Place.INFRATENTORIAL;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Region;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * A brain of 100 ml, which is about the smallest that the comparison takes: white matter, a folded cortex, two
 * ventricles and a brainstem. Each scan has its own noise and lies a little elsewhere in the scanner.
 */
public final class Phantom {
    public static final double VOXEL_MM = 2.5;

    static final double WHITE = 100;
    static final double BRIGHT_LESION = 200;
    static final double FAINT_LESION = 184;
    static final double DARK_ON_T1 = 50;

    private static final Grid CENTRED = Grid.upright(26, 30, 20, VOXEL_MM, new Vec3(-31.25, -36.25, -23.75));
    private static final Vec3 RADII_MM = new Vec3(31, 36, 24);
    private static final List<Region> REGIONS = IntStream.range(0, CENTRED.voxelCount())
            .mapToObj(voxel -> regionAt(CENTRED.position(voxel)))
            .toList();
    private static final double NOISE = 3;
    private static final double LARGEST_SHIFT_MM = 1.5;

    /** Each is the lowest corner of a lesion, and is named after the location and side of a small one. */
    public enum Place {
        PERIVENTRICULAR_LEFT(8, 13, 10),
        PERIVENTRICULAR_RIGHT(16, 13, 10),
        JUXTACORTICAL_LEFT(8, 7, 10),
        JUXTACORTICAL_RIGHT(16, 7, 10),
        SUBCORTICAL_LEFT(9, 19, 8),
        SUBCORTICAL_RIGHT(14, 19, 8),
        INFRATENTORIAL(12, 11, 3);

        private final int x;
        private final int y;
        private final int z;

        Place(int x, int y, int z) {
            this.x = x;
            this.y = y;
            this.z = z;
        }

        /** The networks find it. */
        public Spot bright() {
            return new Spot(this, Look.BRIGHT, 2);
        }

        /** The networks miss it. A comparison finds it if it is new, or if the other visit has it bright. */
        public Spot faint() {
            return new Spot(this, Look.FAINT, 2);
        }

        /** Faint, but the networks find it when they have the T1. */
        public Spot seenWithT1() {
            return new Spot(this, Look.SEEN_WITH_T1, 2);
        }
    }

    public enum Look {
        BRIGHT,
        FAINT,
        SEEN_WITH_T1
    }

    /** A cubic lesion: of 125 mm³ with an edge of two voxels, and of 422 mm³ with three. */
    public record Spot(Place place, Look look, int edgeVoxels) {
        public Spot large() {
            return new Spot(place, look, 3);
        }

        public double volumeMm3() {
            return Math.pow(edgeVoxels * VOXEL_MM, 3);
        }

        public boolean covers(int voxel) {
            return within(CENTRED.x(voxel) - place.x)
                    && within(CENTRED.y(voxel) - place.y)
                    && within(CENTRED.z(voxel) - place.z);
        }

        public IntStream voxels() {
            return IntStream.range(0, CENTRED.voxelCount()).filter(this::covers);
        }

        private boolean within(int offset) {
            return offset >= 0 && offset < edgeVoxels;
        }
    }

    private Phantom() {}

    /** The seed gives the noise and the head's position. */
    public static Visit scan(long seed, List<Spot> lesions) {
        Random random = new Random(seed);
        Vec3 shift = new Vec3(spread(random), spread(random), spread(random)).times(LARGEST_SHIFT_MM);
        Grid grid = Grid.upright(
                CENTRED.nx(),
                CENTRED.ny(),
                CENTRED.nz(),
                VOXEL_MM,
                CENTRED.position(0).plus(shift));
        float[] flair = new float[grid.voxelCount()];
        float[] t1 = new float[grid.voxelCount()];
        for (int at = 0; at < flair.length; at++) {
            Region region = regionOf(at);
            if (region != Region.OUTSIDE) {
                Optional<Look> look = lookAt(at, lesions);
                double onFlair = look.map(each -> each == Look.BRIGHT ? BRIGHT_LESION : FAINT_LESION)
                        .orElse(flairOf(region));
                double onT1 = look.equals(Optional.of(Look.SEEN_WITH_T1)) ? DARK_ON_T1 : t1Of(region);
                flair[at] = (float) (onFlair + NOISE * spread(random));
                t1[at] = (float) (onT1 + NOISE * spread(random));
            }
        }
        return new Visit(new Volume(grid, flair), new Volume(grid, t1), false);
    }

    /** The same for every scan, since the grid moves with the head. */
    static Region regionOf(int voxel) {
        return REGIONS.get(voxel);
    }

    private static Region regionAt(Vec3 at) {
        double depth = new Vec3(at.x() / RADII_MM.x(), at.y() / RADII_MM.y(), at.z() / RADII_MM.z()).length();
        if (depth > 1) {
            return Region.OUTSIDE;
        }
        if (Math.abs(at.x()) < 10 && Math.abs(at.y() + 6) < 10 && at.z() < -9) {
            return Region.INFRATENTORIAL;
        }
        if (Math.abs(Math.abs(at.x()) - 3.75) < 2 && Math.abs(at.y() + 2.5) < 7 && Math.abs(at.z() - 3.75) < 4) {
            return Region.LATERAL_VENTRICLE;
        }
        double fold = Math.sin(at.x() / 2.9 + 1) + Math.sin(at.y() / 3.3) + Math.sin((at.z() + at.y() / 2) / 2.6);
        if (depth > 0.8 && fold > 1.2) {
            return Region.OUTER_FLUID;
        }
        return depth > (at.y() < -10 ? 0.66 : 0.78) - 0.02 * fold ? Region.CORTEX : Region.WHITE_MATTER;
    }

    private static Optional<Look> lookAt(int voxel, List<Spot> lesions) {
        return lesions.stream().filter(spot -> spot.covers(voxel)).findFirst().map(Spot::look);
    }

    private static double flairOf(Region region) {
        return switch (region) {
            case CORTEX -> 120;
            case WHITE_MATTER, INFRATENTORIAL -> WHITE;
            default -> 25;
        };
    }

    private static double t1Of(Region region) {
        return switch (region) {
            case CORTEX -> 70;
            case WHITE_MATTER, INFRATENTORIAL -> WHITE;
            default -> 20;
        };
    }

    private static double spread(Random random) {
        return 2 * random.nextDouble() - 1;
    }
}
