package org.lesionnode.lesion.review;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;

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
    int[] runs() {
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

    /** The first voxel of each row that it has in the grid. */
    public IntStream runStarts() {
        return voxels().filter(at -> !contains(at - 1));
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
        return of(voxels().filter(at -> !other.contains(at)));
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
