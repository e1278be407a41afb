package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.InputSpec;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.inference.Normalisation;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Detection;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.Volume;

/** A lesion pack, with the settings that override its manifest. */
final class LesionModel implements AutoCloseable {
    private static final String NO_MP2RAGE =
            "The model pack is meant for an MP2RAGE, and none was used: most cortical lesions will be missed.";

    private final ModelPack pack;
    private final Manifest manifest;
    private final Normalisation normalisation;
    private final Detection detection;

    LesionModel(Path folder, AnalysisSettings settings, Engine engine) {
        pack = ModelPack.load(folder, Manifest.Target.LESIONS, engine);
        manifest = pack.manifest();
        Normalisation own = manifest.input().normalisation();
        AnalysisSettings.Clipping clipping = settings.clipping();
        normalisation = clipping == null ? own : new Normalisation(own.scale(), clipping.low(), clipping.high());
        // A threshold that the user gives is the whole rule, as in LST-AI.
        detection = settings.threshold() == null
                ? new Detection(manifest.threshold(), manifest.peakThreshold(), settings.smallestLesionMm3())
                : new Detection(settings.threshold(), 0, settings.smallestLesionMm3());
    }

    /** All that a pack with this input can be shown. */
    static Map<Channel, Volume> channels(InputSpec input, AlignedHead head, Brain brain, Atlas atlas) {
        Map<Channel, Volume> channels = brain.channels(atlas);
        if (input.wholeHead()) {
            channels.putAll(head.images());
        }
        return channels;
    }

    Detection detection() {
        return detection;
    }

    boolean takes(Channel channel) {
        return manifest.input().channels().contains(channel);
    }

    boolean findsCorticalLesions() {
        return manifest.corticalLesions();
    }

    /** Zero outside the brain, whatever the networks saw. */
    Prediction predict(AlignedHead head, Brain brain, Atlas atlas) {
        return pack.predict(channels(manifest.input(), head, brain, atlas), brain.mask(), normalisation)
                .within(brain.mask());
    }

    List<Blob> lesionsIn(Volume probability) {
        return detection.lesionsIn(probability).stream()
                .filter(blob -> blob.voxelCount() >= manifest.smallestLesionVoxels())
                .toList();
    }

    List<String> warnings(Visit visit, AlignedHead head) {
        List<String> warnings =
                new ArrayList<>(Stream.ofNullable(manifest.caveat()).toList());
        if (findsCorticalLesions() && (!visit.mp2rage() || head.t1() == null)) {
            warnings.add(NO_MP2RAGE);
        }
        if (visit.t2() != null && !takes(Channel.T2)) {
            warnings.add(Analysis.T2_NOT_USED);
        }
        return warnings;
    }

    Provenance provenance(AlignedHead head, String fingerprint) {
        List<String> seen = head.images().keySet().stream()
                .filter(this::takes)
                .map(Channel::name)
                .toList();
        return new Provenance(manifest.name(), manifest.version(), fingerprint, seen);
    }

    /** All of it that can change a voxel. */
    List<Object> fingerprintParts() {
        return List.of(
                pack.checksum(),
                detection.threshold(),
                detection.peakThreshold(),
                normalisation.lowPercentile(),
                normalisation.highPercentile(),
                detection.smallestMm3());
    }

    @Override
    public void close() {
        pack.close();
    }
}
