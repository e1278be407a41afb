package org.lesionnode.inference;

import java.util.Arrays;
import org.lesionnode.volume.Volume;

/**
 * STAPLE (Warfield et al. 2004): weighs each mask by its sensitivity and specificity, estimated from the masks alone.
 * Voxels with the same votes are alike to it, so it works on the counts of each pattern of votes.
 */
final class Staple {
    static final int MOST_MAPS = 16;
    private static final int ROUNDS = 200;
    /** A mask that is taken for perfect could never be outvoted. */
    private static final double SUREST = 1 - 1e-9;

    private final long[] voxelsByPattern;
    private final double prior;
    private final double[] sensitivity;
    private final double[] specificity;

    private Staple(long[] voxelsByPattern, int maps) {
        this.voxelsByPattern = voxelsByPattern;
        double votes = 0;
        for (int pattern = 0; pattern < voxelsByPattern.length; pattern++) {
            votes += (double) voxelsByPattern[pattern] * Integer.bitCount(pattern);
        }
        prior = votes / maps / Arrays.stream(voxelsByPattern).sum();
        sensitivity = new double[maps];
        specificity = new double[maps];
        Arrays.fill(sensitivity, 0.99999);
        Arrays.fill(specificity, 0.99999);
    }

    /** The probability of lesion at each voxel, given what each map marks above the threshold. */
    static Volume of(Volume[] maps, double threshold) {
        Volume patterns = Volume.of(maps[0].grid(), index -> {
            int pattern = 0;
            for (int map = 0; map < maps.length; map++) {
                pattern |= maps[map].get(index) > threshold ? 1 << map : 0;
            }
            return pattern;
        });
        long[] counts = new long[1 << maps.length];
        for (float pattern : patterns.values()) {
            counts[(int) pattern]++;
        }
        Staple staple = new Staple(counts, maps.length);
        for (int round = 0; round < ROUNDS; round++) {
            staple.reweigh(staple.truth());
        }
        double[] truth = staple.truth();
        return Volume.of(patterns.grid(), index -> truth[(int) patterns.get(index)]);
    }

    private double[] truth() {
        double[] truth = new double[voxelsByPattern.length];
        Arrays.setAll(truth, pattern -> {
            double lesion = prior;
            double healthy = 1 - prior;
            for (int map = 0; map < sensitivity.length; map++) {
                lesion *= marks(pattern, map) ? sensitivity[map] : 1 - sensitivity[map];
                healthy *= marks(pattern, map) ? 1 - specificity[map] : specificity[map];
            }
            return lesion > 0 ? lesion / (lesion + healthy) : 0;
        });
        return truth;
    }

    private void reweigh(double[] truth) {
        for (int map = 0; map < sensitivity.length; map++) {
            double[] lesion = new double[2];
            double[] healthy = new double[2];
            for (int pattern = 0; pattern < truth.length; pattern++) {
                int vote = marks(pattern, map) ? 1 : 0;
                lesion[vote] += voxelsByPattern[pattern] * truth[pattern];
                healthy[vote] += voxelsByPattern[pattern] * (1 - truth[pattern]);
            }
            sensitivity[map] = share(lesion[1], lesion[0]);
            specificity[map] = share(healthy[0], healthy[1]);
        }
    }

    private static double share(double right, double wrong) {
        return right + wrong > 0 ? Math.min(SUREST, right / (right + wrong)) : SUREST;
    }

    private static boolean marks(int pattern, int map) {
        return (pattern >> map & 1) == 1;
    }
}
