package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The network sees the slices of each plane, as (slice, channel, row, column), and the planes' answers are fused. */
public record Slices(
        @JsonProperty(required = true) List<Plane> planes,
        @JsonProperty(required = true) Fusion fusion) implements Layout {
    private static final int SLICES_AT_ONCE = 8;

    public enum Plane {
        @JsonProperty("axial")
        AXIAL(2, 1, 0),
        @JsonProperty("coronal")
        CORONAL(1, 2, 0),
        @JsonProperty("sagittal")
        SAGITTAL(0, 2, 1);

        private final int sliceAxis;
        private final int rowAxis;
        private final int columnAxis;

        Plane(int sliceAxis, int rowAxis, int columnAxis) {
            this.sliceAxis = sliceAxis;
            this.rowAxis = rowAxis;
            this.columnAxis = columnAxis;
        }

        /** The indices of the first slice's voxels, row by row. */
        int[] pixels(Grid grid) {
            int columns = grid.size(columnAxis);
            return IntStream.range(0, grid.size(rowAxis) * columns)
                    .map(pixel -> pixel / columns * grid.stride(rowAxis) + pixel % columns * grid.stride(columnAxis))
                    .toArray();
        }

        long[] shape(int slices, int channels, Grid grid) {
            return new long[] {slices, channels, grid.size(rowAxis), grid.size(columnAxis)};
        }
    }

    public Slices {
        planes = List.copyOf(planes);
        if (planes.isEmpty() || Set.copyOf(planes).size() < planes.size()) {
            throw new UnusableInputException("The slices need at least one plane, and none twice");
        }
    }

    @Override
    public Volume predict(LoadedNetwork network, NetworkInput input, double threshold) throws OrtException {
        List<Volume> maps = new ArrayList<>();
        for (Plane plane : planes) {
            maps.add(predict(network, input, plane));
        }
        return fusion.of(maps, threshold);
    }

    @Override
    public void tryOut(LoadedNetwork network, InputSpec spec) throws OrtException {
        int channels = spec.channels().size();
        long side = spec.sizeMultiple() * (long) Math.ceil(32.0 / spec.sizeMultiple());
        network.inputShape(4, channels);
        network.runOnStripes(new long[] {2, channels, side, 2 * side}, new long[] {2, 1, side, 2 * side});
    }

    private static Volume predict(LoadedNetwork network, NetworkInput input, Plane plane) throws OrtException {
        Grid grid = input.grid();
        int channels = input.channels().size();
        int[] pixels = plane.pixels(grid);
        int[] starts = IntStream.range(0, grid.size(plane.sliceAxis))
                .map(slice -> slice * grid.stride(plane.sliceAxis))
                .filter(start ->
                        Arrays.stream(pixels).anyMatch(pixel -> input.brain().get(start + pixel)))
                .toArray();
        Volume map = Volume.zeros(grid);
        FloatBuffer batch = NetworkInput.buffer(SLICES_AT_ONCE * channels * pixels.length);
        for (int first = 0; first < starts.length; first += SLICES_AT_ONCE) {
            int[] some = Arrays.copyOfRange(starts, first, Math.min(first + SLICES_AT_ONCE, starts.length));
            batch.clear();
            for (int start : some) {
                for (Volume channel : input.channels()) {
                    for (int pixel : pixels) {
                        batch.put(channel.get(start + pixel));
                    }
                }
            }
            float[] answer = network.run(
                    batch.flip(), plane.shape(some.length, channels, grid), plane.shape(some.length, 1, grid));
            for (int at = 0; at < answer.length; at++) {
                map.values()[some[at / pixels.length] + pixels[at % pixels.length]] = answer[at];
            }
        }
        return map;
    }
}
