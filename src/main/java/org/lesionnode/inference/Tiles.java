package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.nio.FloatBuffer;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The network sees a cube, as (1, channel, z, y, x), and answers for a smaller one at its centre. */
public record Tiles(
        @JsonProperty(required = true) int inputSide,
        @JsonProperty(required = true) int outputSide) implements Layout {
    private static final int LARGEST_SIDE = 256;

    public Tiles {
        if (outputSide < 1 || inputSide < outputSide || inputSide > LARGEST_SIDE || (inputSide - outputSide) % 2 != 0) {
            throw new UnusableInputException("A tile's inputSide must exceed its positive outputSide by an even number"
                    + " or equal it, and be at most " + LARGEST_SIDE);
        }
    }

    /** How many voxels the network sees beyond those that it answers for. */
    int margin() {
        return (inputSide - outputSide) / 2;
    }

    @Override
    public Volume predict(LoadedNetwork network, NetworkInput input, double threshold) throws OrtException {
        Grid grid = input.grid();
        Volume map = Volume.zeros(grid);
        int channels = input.channels().size();
        FloatBuffer tile = NetworkInput.buffer(channels * inputSide * inputSide * inputSide);
        for (int z = margin(); z < grid.nz() - margin(); z += outputSide) {
            for (int y = margin(); y < grid.ny() - margin(); y += outputSide) {
                for (int x = margin(); x < grid.nx() - margin(); x += outputSide) {
                    Corner corner = new Corner(x, y, z);
                    if (holdsBrain(input, corner)) {
                        input.channels().forEach(channel -> read(channel, corner, tile));
                        write(network.run(tile.flip(), cube(channels, inputSide), cube(1, outputSide)), corner, map);
                        tile.clear();
                    }
                }
            }
        }
        return map;
    }

    @Override
    public void tryOut(LoadedNetwork network, InputSpec spec) throws OrtException {
        network.inputShape(5, spec.channels().size());
        network.runOnStripes(cube(spec.channels().size(), inputSide), cube(1, outputSide));
    }

    /** The first voxel that a tile answers for. */
    private record Corner(int x, int y, int z) {}

    private boolean holdsBrain(NetworkInput input, Corner corner) {
        Grid grid = input.grid();
        for (int z = corner.z; z < Math.min(corner.z + outputSide, grid.nz()); z++) {
            for (int y = corner.y; y < Math.min(corner.y + outputSide, grid.ny()); y++) {
                for (int x = corner.x; x < Math.min(corner.x + outputSide, grid.nx()); x++) {
                    if (input.brain().get(x, y, z)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    // The last tiles reach beyond the grid, and see its border go on.
    private void read(Volume channel, Corner corner, FloatBuffer tile) {
        Grid grid = channel.grid();
        for (int z = corner.z - margin(); z < corner.z - margin() + inputSide; z++) {
            for (int y = corner.y - margin(); y < corner.y - margin() + inputSide; y++) {
                int row = grid.index(0, Math.min(y, grid.ny() - 1), Math.min(z, grid.nz() - 1));
                for (int x = corner.x - margin(); x < corner.x - margin() + inputSide; x++) {
                    tile.put(channel.get(row + Math.min(x, grid.nx() - 1)));
                }
            }
        }
    }

    private void write(float[] answer, Corner corner, Volume map) {
        Grid grid = map.grid();
        int width = Math.min(outputSide, grid.nx() - margin() - corner.x);
        for (int z = 0; z < Math.min(outputSide, grid.nz() - margin() - corner.z); z++) {
            for (int y = 0; y < Math.min(outputSide, grid.ny() - margin() - corner.y); y++) {
                int to = grid.index(corner.x, corner.y + y, corner.z + z);
                System.arraycopy(answer, (z * outputSide + y) * outputSide, map.values(), to, width);
            }
        }
    }

    private static long[] cube(int channels, int side) {
        return new long[] {1, channels, side, side, side};
    }
}
