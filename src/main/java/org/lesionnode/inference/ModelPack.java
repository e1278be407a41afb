package org.lesionnode.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** A folder with a manifest and ONNX files, checked and loaded. */
public final class ModelPack implements AutoCloseable {
    private final Manifest manifest;
    private final String checksum;
    private final Engine engine;
    private final List<LoadedNetwork> networks = new ArrayList<>();

    private ModelPack(Manifest manifest, Engine engine) {
        this.manifest = manifest;
        this.checksum = Digest.sha256(
                new ObjectMapper().valueToTree(manifest).toString().getBytes(StandardCharsets.UTF_8));
        this.engine = engine;
    }

    public static ModelPack load(Path folder, Manifest.Target target, Engine engine) {
        Manifest manifest = Manifest.read(folder);
        if (manifest.finds() != target || manifest.networks().isEmpty()) {
            throw new UnusableInputException("The model pack " + folder + " has no networks that find "
                    + target.name().toLowerCase(Locale.ROOT));
        }
        ModelPack pack = new ModelPack(manifest, engine);
        try {
            manifest.networks().forEach(network -> pack.add(fileIn(folder, network.file()), network.sha256()));
            return pack;
        } catch (UnusableInputException | GpuFailure failure) {
            pack.close();
            // At the start, a GPU that does not work is a wrong setting.
            throw new UnusableInputException(String.valueOf(failure.getMessage()), failure);
        }
    }

    private static Path fileIn(Path folder, String name) {
        try {
            if (!folder.resolve(name).toRealPath().startsWith(folder.toRealPath())) {
                throw new UnusableInputException(
                        "The model pack " + folder + " names " + name + ", which lies outside its folder");
            }
            return folder.resolve(name);
        } catch (IOException | InvalidPathException missing) {
            throw new UnusableInputException("The model pack " + folder + " lacks " + name, missing);
        }
    }

    private void add(Path file, String sha256) {
        LoadedNetwork network = new LoadedNetwork(file, sha256, engine);
        networks.add(network);
        Trial.require(network, manifest.input(), engine);
    }

    public Manifest manifest() {
        return manifest;
    }

    /** A digest of the manifest, and through it of the networks. */
    public String checksum() {
        return checksum;
    }

    /** The volumes lie in MNI space on any grid; the prediction lies on the networks' own. */
    public Prediction predict(Map<Channel, Volume> volumes, Mask brain) {
        return predict(volumes, brain, manifest.input().normalisation());
    }

    public Prediction predict(Map<Channel, Volume> volumes, Mask brain, Normalisation normalisation) {
        InputSpec spec = manifest.input().with(normalisation);
        Map<Channel, Volume> prepared = spec.prepare(shown(volumes), brain);
        Grid grid = prepared.values().iterator().next().grid();
        try (OnnxTensor input =
                OnnxTensor.createTensor(engine.environment(), stack(prepared, grid), spec.shapeOn(grid))) {
            List<Volume> maps = new ArrayList<>();
            for (LoadedNetwork network : networks) {
                maps.add(new Volume(grid, network.run(input)));
            }
            return Prediction.of(maps);
        } catch (OrtException failure) {
            throw new IllegalStateException(
                    "The model pack " + manifest.name() + " failed: " + failure.getMessage(), failure);
        }
    }

    private Map<Channel, Volume> shown(Map<Channel, Volume> volumes) {
        Map<Channel, Volume> shown = new EnumMap<>(Channel.class);
        for (Channel channel : manifest.input().channels()) {
            if (volumes.containsKey(channel)) {
                shown.put(channel, volumes.get(channel));
            } else if (manifest.input().needs(channel)) {
                throw new UnusableInputException(
                        "The model pack " + manifest.name() + " needs a usable " + channel + " image");
            }
        }
        return shown;
    }

    // ONNX Runtime reads a direct buffer in place; any other it copies into one.
    private FloatBuffer stack(Map<Channel, Volume> prepared, Grid grid) {
        List<Channel> channels = manifest.input().channels();
        FloatBuffer stacked = ByteBuffer.allocateDirect(
                        Math.multiplyExact(Float.BYTES * channels.size(), grid.voxelCount()))
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
        for (int at = 0; at < channels.size(); at++) {
            Volume volume = prepared.get(channels.get(at));
            if (volume != null) {
                stacked.put(at * grid.voxelCount(), volume.values());
            }
        }
        return stacked;
    }

    @Override
    public void close() {
        networks.forEach(LoadedNetwork::close);
        networks.clear();
    }
}
