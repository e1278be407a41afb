package org.lesionnode.lesion.change;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.HalfwayDifference;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Volume;

/**
 * Runs the network of change on patches around the places where one visit is brighter than the other. Running it on the
 * whole brain, in both directions, would take longer than all the rest of the comparison.
 */
final class ChangePatches {
    private static final int SIDE = 32;

    /** The network's answer is not used this close to a patch's face, where it sees too little. */
    private static final int BORDER = 4;

    // A candidate is brighter than at the other visit, and is tissue at both. Levels are parts of grey matter's mean.
    private static final double LEAST_EXCESS = 0.07;
    private static final double LEAST_Z_SCORE = 2;
    private static final double DARKEST_LESION = 0.85;
    private static final double DARKEST_TISSUE = 0.5;
    private static final int LEAST_CANDIDATE_MM3 = 8;

    /** Candidates are taken plainest first. After so many patches in a row without a mark, the rest are noise. */
    private static final int MOST_EMPTY_PATCHES = 16;

    private final ModelPack pack;
    private final HalfwayDifference difference;
    private final Grid grid;
    private final float[] sum;
    private final float[] weight;

    private ChangePatches(ModelPack pack, HalfwayDifference difference) {
        this.pack = pack;
        this.difference = difference;
        grid = difference.grid();
        sum = new float[grid.voxelCount()];
        weight = new float[grid.voxelCount()];
    }

    /** The probability that a voxel is lesion which this visit has and the other lacks. Zero where no patch lies. */
    static Volume probability(ModelPack pack, HalfwayDifference difference) {
        return new ChangePatches(pack, difference).run();
    }

    private Volume run() {
        int empty = 0;
        for (int candidate : candidates()) {
            if (weight[candidate] == 0) {
                empty = follow(candidate) ? 0 : empty + 1;
                if (empty == MOST_EMPTY_PATCHES) {
                    break;
                }
            }
        }
        return Volume.of(grid, at -> weight[at] > 0 ? sum[at] / weight[at] : 0);
    }

    private List<Integer> candidates() {
        Mask brighter = Mask.of(
                grid,
                at -> difference.excess(at) > LEAST_EXCESS
                        && difference.here().get(at) > DARKEST_LESION
                        && difference.there().get(at) > DARKEST_TISSUE
                        && difference.isCompared(at)
                        && difference.zScore(at) > LEAST_Z_SCORE);
        return Components.of(brighter).stream()
                .filter(voxels -> voxels.length >= LEAST_CANDIDATE_MM3)
                .flatMapToInt(Arrays::stream)
                .boxed()
                .sorted(Comparator.comparingDouble(difference::zScore).reversed())
                .toList();
    }

    /** Adds patches until no mark runs out of them, so that a large lesion is outlined whole. Whether there is a mark. */
    private boolean follow(int start) {
        boolean marked = false;
        Deque<Integer> waiting = new ArrayDeque<>(List.of(start));
        while (!waiting.isEmpty()) {
            int centre = waiting.pop();
            if (weight[centre] == 0) {
                int[] marks = add(centre);
                marked |= marks.length >= LEAST_CANDIDATE_MM3;
                Arrays.stream(marks)
                        .flatMap(voxel -> Arrays.stream(Neighbours.of(grid, voxel)))
                        .filter(voxel -> weight[voxel] == 0 && difference.isCompared(voxel))
                        .forEach(waiting::add);
            }
        }
        return marked;
    }

    /** Gives the voxels that the patch marks, and that no earlier patch has covered. */
    private int[] add(int centre) {
        int[] low = {grid.x(centre) - SIDE / 2, grid.y(centre) - SIDE / 2, grid.z(centre) - SIDE / 2};
        Grid box = grid.box(low[0], low[1], low[2], SIDE, SIDE, SIDE);
        int[] voxels = new int[box.voxelCount()];
        Arrays.setAll(voxels, at -> indexOf(low[0] + box.x(at), low[1] + box.y(at), low[2] + box.z(at)));
        Volume answer = pack.change(cut(difference.here(), box, voxels), cut(difference.there(), box, voxels));
        IntStream.Builder marks = IntStream.builder();
        for (int at = 0; at < voxels.length; at++) {
            int voxel = voxels[at];
            float share = taper(box.x(at)) * taper(box.y(at)) * taper(box.z(at));
            if (share > 0 && voxel >= 0 && difference.isCompared(voxel)) {
                if (weight[voxel] == 0 && answer.get(at) > pack.manifest().threshold()) {
                    marks.add(voxel);
                }
                sum[voxel] += share * answer.get(at);
                weight[voxel] += share;
            }
        }
        return marks.build().toArray();
    }

    private int indexOf(int x, int y, int z) {
        return grid.contains(x, y, z) ? grid.index(x, y, z) : -1;
    }

    private static Volume cut(Volume image, Grid box, int[] voxels) {
        return Volume.of(box, at -> voxels[at] < 0 ? 0 : image.get(voxels[at]));
    }

    private static float taper(int place) {
        return Math.max(0, Math.min(place, SIDE - 1 - place) - BORDER + 1);
    }
}
