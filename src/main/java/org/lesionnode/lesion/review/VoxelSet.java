package org.lesionnode.lesion.review;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;

/** Some voxels of a grid, in little memory. */
public final class VoxelSet {
    public static final VoxelSet EMPTY = new VoxelSet(new int[0]);

    private final int[] ascending;

    private VoxelSet(int[] ascending) {
        this.ascending = ascending;
    }

    public static VoxelSet of(IntStream voxels) {
        return new VoxelSet(voxels.sorted().distinct().toArray());
    }

    public static VoxelSet of(List<Lesion> lesions) {
        return of(lesions.stream().flatMapToInt(lesion -> lesion.blob().voxels()));
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static VoxelSet ofRuns(int[] runs) {
        return of(IntStream.range(0, runs.length / 2)
                .flatMap(run -> IntStream.range(runs[2 * run], runs[2 * run] + runs[2 * run + 1])));
    }

    /** The stored form: the first index and the length of each run. */
    @JsonValue
    public int[] runs() {
        IntStream.Builder runs = IntStream.builder();
        int start = 0;
        for (int at = 1; at <= ascending.length; at++) {
            if (at == ascending.length || ascending[at] != ascending[at - 1] + 1) {
                runs.add(ascending[start]).add(at - start);
                start = at;
            }
        }
        return runs.build().toArray();
    }

    public IntStream voxels() {
        return Arrays.stream(ascending);
    }

    /** The 26-connected components, largest first. */
    public List<VoxelSet> components(Grid grid) {
        List<VoxelSet> all = new ArrayList<>();
        BitSet seen = new BitSet(ascending.length);
        int[] queue = new int[ascending.length];
        for (int start = 0; start < ascending.length; start = seen.nextClearBit(start)) {
            int end = 0;
            queue[end++] = ascending[start];
            seen.set(start);
            for (int next = 0; next < end; next++) {
                for (int neighbour : Neighbours.of(grid, queue[next])) {
                    int at = Arrays.binarySearch(ascending, neighbour);
                    if (at >= 0 && !seen.get(at)) {
                        seen.set(at);
                        queue[end++] = neighbour;
                    }
                }
            }
            all.add(of(Arrays.stream(queue, 0, end)));
        }
        all.sort(Comparator.comparingInt(VoxelSet::size).reversed());
        return all;
    }

    /** For a set that is one component. */
    public Blob blobOn(Grid grid) {
        return Blob.ofComponent(grid, voxels());
    }

    VoxelSet dilated(Grid grid) {
        return of(IntStream.concat(voxels(), voxels().flatMap(at -> Arrays.stream(Neighbours.of(grid, at)))));
    }

    public double dice(VoxelSet other) {
        return 2.0 * and(other).size() / Math.max(1, size() + other.size());
    }

    public VoxelSet and(VoxelSet other) {
        return size() > other.size()
                ? other.and(this)
                : new VoxelSet(voxels().filter(other::contains).toArray());
    }

    public int size() {
        return ascending.length;
    }

    public boolean isEmpty() {
        return ascending.length == 0;
    }

    public boolean contains(int voxel) {
        return Arrays.binarySearch(ascending, voxel) >= 0;
    }

    public boolean overlaps(Blob blob) {
        return blob.voxels().anyMatch(this::contains);
    }

    public VoxelSet or(VoxelSet other) {
        return of(IntStream.concat(voxels(), other.voxels()));
    }

    public VoxelSet without(VoxelSet other) {
        return new VoxelSet(voxels().filter(at -> !other.contains(at)).toArray());
    }

    public Mask on(Grid grid) {
        return Mask.ofVoxels(grid, voxels());
    }

    public Mask in(Crop crop) {
        return Mask.ofVoxels(crop.box(), voxels().map(crop::inBox).filter(at -> at >= 0));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VoxelSet set && Arrays.equals(ascending, set.ascending);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(ascending);
    }
}
