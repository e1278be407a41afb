package org.lesionnode.inference;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lesionnode.volume.Digest;

/** Packs whose networks look at one voxel of the FLAIR and of the white matter prior. Field numbers are onnx.proto's. */
public final class TinyPack {
    private static final int FLOAT = 1;
    private static final String MANIFEST = """
            {"format": 1, "name": "tiny", "version": "1", "finds": "lesions", "threshold": 0.5,
             "input": {"channels": ["flair", "t1", "white-prior"], "optional": ["t1"], "spacingMm": 1,
                       "sizeMultiple": 2,
                       "normalisation": {"scale": "median", "lowPercentile": 0, "highPercentile": 100}},
             "networks": [%s]}
            """;

    private TinyPack() {}

    /** Two networks that mark what is about 1.4 times as bright as the brain's median, and so find painted lesions. */
    public static Path findingBrightSpots(Path folder) throws IOException {
        return write(folder, brighterThan(1.38f), brighterThan(1.42f));
    }

    static byte[] brighterThan(float level) {
        return network("Sigmoid", 0, new float[] {-20 * level - 2}, 20, 0, 2);
    }

    /** A 1x1x1 convolution with one output for each bias. Its sides are free when {@code side} is 0. */
    static byte[] network(String activation, int side, float[] biases, float... weights) {
        int channels = weights.length / biases.length;
        return network(
                activation, side, biases, channels, tensor("weights", weights, biases.length, channels, 1, 1, 1));
    }

    /** Its three weights lie in another file, as newer exporters leave them. */
    static byte[] withWeightsIn(Path file) {
        Proto location = new Proto().put(1, "location").put(2, file.toString());
        Proto weights = new Proto()
                .put(1, 1, 3, 1, 1, 1)
                .put(2, FLOAT)
                .put(8, "weights")
                .put(13, location)
                .put(14, 1);
        return network("Sigmoid", 0, new float[1], 3, weights);
    }

    private static byte[] network(String activation, int side, float[] biases, int channels, Proto weights) {
        Proto graph = new Proto()
                .put(
                        1,
                        new Proto()
                                .put(1, "images", "weights", "biases")
                                .put(2, "sum")
                                .put(4, "Conv"))
                .put(1, new Proto().put(1, "sum").put(2, "map").put(4, activation))
                .put(2, "tiny")
                .put(5, weights)
                .put(5, tensor("biases", biases, biases.length))
                .put(11, port("images", channels, side))
                .put(12, port("map", biases.length, side));
        return new Proto()
                .put(1, 8)
                .put(7, graph)
                .put(8, new Proto().put(2, 17))
                .toBytes();
    }

    static Path write(Path folder, byte[]... networks) throws IOException {
        Files.createDirectories(folder);
        List<String> entries = new ArrayList<>();
        for (byte[] network : networks) {
            String name = entries.size() + ".onnx";
            Files.write(folder.resolve(name), network);
            entries.add("{\"file\": \"%s\", \"sha256\": \"%s\"}".formatted(name, Digest.sha256(network)));
        }
        Files.writeString(folder.resolve("manifest.json"), MANIFEST.formatted(String.join(", ", entries)));
        return folder;
    }

    private static Proto tensor(String name, float[] values, long... shape) {
        ByteBuffer raw = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        raw.asFloatBuffer().put(values);
        return new Proto().put(1, shape).put(2, FLOAT).put(8, name).put(9, raw.array());
    }

    private static Proto port(String name, int channels, int side) {
        Proto shape = new Proto().put(1, new Proto().put(1, 1)).put(1, new Proto().put(1, channels));
        for (String axis : List.of("z", "y", "x")) {
            shape.put(1, side == 0 ? new Proto().put(2, axis) : new Proto().put(1, side));
        }
        return new Proto()
                .put(1, name)
                .put(2, new Proto().put(1, new Proto().put(1, FLOAT).put(2, shape)));
    }
}
