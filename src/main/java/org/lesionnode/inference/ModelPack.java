package org.lesionnode.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    private final List<OrtSession> sessions = new ArrayList<>();

    private ModelPack(Manifest manifest, Engine engine) {
        this.manifest = manifest;
        this.checksum = Digest.sha256(
                new ObjectMapper().valueToTree(manifest).toString().getBytes(StandardCharsets.UTF_8));
        this.engine = engine;
    }

    public static ModelPack load(Path folder, Manifest.Target target, Engine engine) {
        Manifest manifest = Manifest.read(folder);
        if (manifest.finds() != target || manifest.networks().isEmpty()) {
            throw new UnusableInputException("The model pack " + folder + " has no networks that find " + target);
        }
        ModelPack pack = new ModelPack(manifest, engine);
        try {
            manifest.networks().forEach(network -> pack.add(folder.resolve(network.file()), network.sha256()));
            return pack;
        } catch (UnusableInputException failure) {
            pack.close();
            throw failure;
        }
    }

    private void add(Path file, String sha256) {
        try {
            byte[] network = Files.readAllBytes(file);
            if (!Digest.sha256(network).equalsIgnoreCase(sha256)) {
                throw new UnusableInputException(file + " does not match the checksum in its manifest");
            }
            sessions.add(engine.load(network));
        } catch (IOException | OrtException failure) {
            throw new UnusableInputException(file + " cannot be loaded: " + failure, failure);
        }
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
        Map<Channel, Volume> prepared = spec.prepare(volumes, brain);
        Grid grid = prepared.values().iterator().next().grid();
        long[] shape = {1, spec.channels().size(), grid.nz(), grid.ny(), grid.nx()};
        try (OnnxTensor input = OnnxTensor.createTensor(engine.environment(), stack(spec, prepared, grid), shape)) {
            List<Volume> maps = new ArrayList<>();
            for (OrtSession session : sessions) {
                maps.add(run(session, input, grid));
            }
            return Prediction.of(maps);
        } catch (OrtException failure) {
            throw new IllegalStateException(
                    "The model pack " + manifest.name() + " failed: " + failure.getMessage(), failure);
        }
    }

    private FloatBuffer stack(InputSpec spec, Map<Channel, Volume> prepared, Grid grid) {
        FloatBuffer stacked = FloatBuffer.allocate(spec.channels().size() * grid.voxelCount());
        for (int at = 0; at < spec.channels().size(); at++) {
            Channel channel = spec.channels().get(at);
            Volume volume = prepared.get(channel);
            if (volume != null) {
                stacked.put(at * grid.voxelCount(), volume.values());
            } else if (spec.needs(channel)) {
                throw new UnusableInputException(
                        "The model pack " + manifest.name() + " needs a " + channel + " image");
            }
        }
        return stacked;
    }

    private static Volume run(OrtSession session, OnnxTensor input, Grid grid) throws OrtException {
        try (OrtSession.Result result =
                session.run(Map.of(session.getInputNames().iterator().next(), input))) {
            FloatBuffer output = ((OnnxTensor) result.get(0)).getFloatBuffer();
            float[] values = new float[output.remaining()];
            output.get(values);
            return new Volume(grid, values);
        }
    }

    @Override
    public void close() {
        try {
            for (OrtSession session : sessions) {
                session.close();
            }
            sessions.clear();
        } catch (OrtException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
