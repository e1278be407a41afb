package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.lesionnode.Internal;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** A folder with a manifest and ONNX files, checked and loaded. */
public final class ModelPack implements AutoCloseable {
    private static final WholeVolume TISSUE_LAYOUT = new WholeVolume(TissueMaps.COUNT);
    private static final float DIFFERENCE_GAIN = 4;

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
        try {
            Layout layout = manifest.finds() == Manifest.Target.TISSUES
                    ? TISSUE_LAYOUT
                    : manifest.input().layout();
            layout.tryOut(network, manifest.input());
        } catch (OrtException misfit) {
            throw new UnusableInputException(file + " does not fit its manifest: " + misfit.getMessage(), misfit);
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
        return predict(spec, inputOf(spec, volumes, brain));
    }

    private Prediction predict(InputSpec spec, NetworkInput input) {
        try {
            List<Volume> maps = new ArrayList<>();
            for (LoadedNetwork network : networks) {
                maps.add(spec.layout().predict(network, input, manifest.threshold()));
            }
            Fusion fusion = Objects.requireNonNullElse(manifest.fusion(), Fusion.MEAN);
            return new Prediction(List.copyOf(maps), fusion.of(maps, manifest.threshold()));
        } catch (OrtException failure) {
            throw failed(failure);
        }
    }

    /** For a pack that finds tissues. */
    public TissueMaps tissues(Map<Channel, Volume> volumes, Mask brain) {
        try {
            List<Volume> maps = TISSUE_LAYOUT.mapsOf(networks.get(0), inputOf(manifest.input(), volumes, brain));
            return new TissueMaps(maps.get(0), maps.get(1), maps.get(2));
        } catch (OrtException failure) {
            throw failed(failure);
        }
    }

    /** For a pack that finds change: the mean of its networks, on two patches that are matched already. */
    @Internal
    public Volume change(Volume flair, Volume otherFlair) {
        Grid grid = flair.grid();
        Volume difference = Volume.of(grid, at -> 1 + DIFFERENCE_GAIN * (flair.get(at) - otherFlair.get(at)));
        NetworkInput input = new NetworkInput(List.of(flair, otherFlair, difference), flair.above(0));
        return predict(manifest.input(), input).mean();
    }

    private IllegalStateException failed(OrtException failure) {
        return new IllegalStateException(
                "The model pack " + manifest.name() + " failed: " + failure.getMessage(), failure);
    }

    private NetworkInput inputOf(InputSpec spec, Map<Channel, Volume> volumes, Mask brain) {
        Map<Channel, Volume> prepared = spec.prepare(shown(volumes), brain);
        Grid grid = prepared.values().iterator().next().grid();
        return new NetworkInput(
                spec.channels().stream()
                        .map(channel -> prepared.containsKey(channel) ? prepared.get(channel) : Volume.zeros(grid))
                        .toList(),
                Resampling.mask(brain, grid));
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

    @Override
    public void close() {
        networks.forEach(LoadedNetwork::close);
        networks.clear();
    }
}
