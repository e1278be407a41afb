package org.lesionnode.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * One lesion of either mask, and what the other mask makes of it. The two limits are those of Wiltgen et al. (2024),
 * section 2.4.
 *
 * @param label the commonest value among its voxels
 * @param sharedMm3 how much of it the other mask marks
 * @param found whether the other mask's counted lesions cover a tenth of it
 */
public record Match(int label, double volumeMm3, double sharedMm3, boolean found) {
    static final double SMALLEST_MM3 = 3;
    // A file's rounded voxel size can make three voxels of 1 mm a little less than 3 mm3.
    static final double ROUNDING = 1e-4;

    static List<Match> of(Volume labels, List<int[]> lesions, List<int[]> others) {
        Grid grid = labels.grid();
        double voxelMm3 = grid.voxelVolumeMm3();
        Mask marked = Mask.ofVoxels(grid, others.stream().flatMapToInt(Arrays::stream));
        Mask counted = Mask.ofVoxels(
                grid,
                others.stream()
                        .filter(voxels -> isCounted(voxels.length * voxelMm3))
                        .flatMapToInt(Arrays::stream));
        return lesions.stream()
                .map(voxels -> new Match(
                        commonestLabel(labels, voxels),
                        voxels.length * voxelMm3,
                        countIn(marked, voxels) * voxelMm3,
                        10 * countIn(counted, voxels) >= voxels.length))
                .toList();
    }

    boolean isCounted() {
        return isCounted(volumeMm3);
    }

    private static boolean isCounted(double volumeMm3) {
        return volumeMm3 >= SMALLEST_MM3 * (1 - ROUNDING);
    }

    private static long countIn(Mask mask, int[] voxels) {
        return Arrays.stream(voxels).filter(mask::get).count();
    }

    private static int commonestLabel(Volume labels, int[] voxels) {
        Map<Integer, Long> counts = Arrays.stream(voxels)
                .mapToObj(index -> Math.round(labels.get(index)))
                .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }
}
