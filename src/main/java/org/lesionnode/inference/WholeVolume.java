package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/** The network sees the whole box at once, as (1, channel, z, y, x), and yields so many maps. */
record WholeVolume(int maps) implements Layout {
    private static final int SMALLEST_SIDE = 8;

    @Override
    public Volume predict(LoadedNetwork network, NetworkInput input, double threshold) throws OrtException {
        return mapsOf(network, input).get(0);
    }

    List<Volume> mapsOf(LoadedNetwork network, NetworkInput input) throws OrtException {
        Grid grid = input.grid();
        int channels = input.channels().size();
        FloatBuffer stacked = NetworkInput.buffer(Math.multiplyExact(channels, grid.voxelCount()));
        input.channels().forEach(channel -> stacked.put(channel.values()));
        float[] values = network.run(stacked.flip(), shape(channels, grid), shape(maps, grid));
        int voxels = grid.voxelCount();
        return IntStream.range(0, maps)
                .mapToObj(map -> new Volume(grid, Arrays.copyOfRange(values, map * voxels, (map + 1) * voxels)))
                .toList();
    }

    @Override
    public void tryOut(LoadedNetwork network, InputSpec spec) throws OrtException {
        long[] declared = network.inputShape(5, spec.channels().size());
        long[] output = network.outputShape();
        Grid grid = trialGrid(declared, spec);
        long[] shape = shape(spec.channels().size(), grid);
        // A fixed box may take a minute to run, and need not when the file states its output.
        if (Arrays.equals(declared, shape)
                && output.length > 0
                && Arrays.stream(output).allMatch(side -> side > 0)) {
            LoadedNetwork.requireShape(output, shape(maps, grid));
        } else {
            network.runOnStripes(shape, shape(maps, grid));
        }
    }

    private static Grid trialGrid(long[] declared, InputSpec spec) throws OrtException {
        if (Arrays.stream(declared, 2, 5).allMatch(side -> side < 0)) {
            int step = spec.sizeMultiple();
            int side = (SMALLEST_SIDE + step - 1) / step * step;
            return Grid.upright(side + step, side, side, 1, Vec3.ZERO);
        }
        if (spec.box() == null) {
            throw new OrtException("its input has fixed sides, so the manifest needs a box");
        }
        return spec.box().grid(spec.spacingMm());
    }

    private static long[] shape(int channels, Grid grid) {
        return new long[] {1, channels, grid.nz(), grid.ny(), grid.nx()};
    }
}
