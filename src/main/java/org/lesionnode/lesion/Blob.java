package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Vec3;

/** The voxels of one lesion on the FLAIR's grid, and what can be measured from them alone. */
public final class Blob {
    private final Grid grid;
    private final int[] voxels;
    private final double longAxisMm;

    private Blob(Grid grid, int[] ascendingVoxels) {
        this.grid = grid;
        this.voxels = ascendingVoxels;
        this.longAxisMm = LongAxis.of(grid, ascendingVoxels);
    }

    /** The mask's 26-connected components, largest first. */
    public static List<Blob> allIn(Mask mask) {
        return Components.of(mask).stream()
                .map(voxels -> new Blob(mask.grid(), voxels))
                .sorted(Comparator.comparingInt(Blob::voxelCount).reversed())
                .toList();
    }

    /** The voxels are ascending, and 26-connected. */
    @Internal
    public static Blob ofComponent(Grid grid, IntStream voxels) {
        return new Blob(grid, voxels.toArray());
    }

    public Grid grid() {
        return grid;
    }

    /** Indices into the grid, ascending. */
    public IntStream voxels() {
        return Arrays.stream(voxels);
    }

    public int voxelCount() {
        return voxels.length;
    }

    public double volumeMm3() {
        return voxels.length * grid.voxelVolumeMm3();
    }

    public double longAxisMm() {
        return longAxisMm;
    }

    /** Whether it is far thicker than MS lesions are. */
    @Internal
    public boolean isMass() {
        return Mass.is(grid, voxels);
    }

    /** A sentence for each mass among them. */
    @Internal
    public static List<String> massWarnings(List<Blob> blobs) {
        return blobs.stream()
                .filter(Blob::isMass)
                .map(mass -> String.format(
                        Locale.ROOT,
                        "A mass of %.0f ml is marked, which is not typical of MS. It does not count towards the McDonald areas.",
                        mass.volumeMm3() / 1000))
                .toList();
    }

    public Vec3 centre() {
        return centreOf(voxels().boxed().toList());
    }

    /** The voxel to point at: inside the lesion, even a curved one, on the slice that shows most of it. */
    public int markerVoxel() {
        Map<Integer, List<Integer>> bySlice =
                voxels().boxed().collect(Collectors.groupingBy(grid::z, TreeMap::new, Collectors.toList()));
        List<Integer> widest = bySlice.values().stream()
                .max(Comparator.comparingInt(List::size))
                .orElseThrow();
        Vec3 middle = centreOf(widest);
        return widest.stream()
                .min(Comparator.comparingDouble(index -> grid.position(index).distanceTo(middle)))
                .orElseThrow();
    }

    private Vec3 centreOf(List<Integer> indices) {
        return indices.stream()
                .map(grid::position)
                .reduce(Vec3.ZERO, Vec3::plus)
                .times(1.0 / indices.size());
    }
}
