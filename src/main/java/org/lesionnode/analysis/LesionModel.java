package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.BiasCorrection;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.inference.Calibration;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.InputSpec;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.Misses;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.inference.Normalisation;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Detection;
import org.lesionnode.lesion.Grading;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/** A lesion pack, with the settings that override its manifest. */
final class LesionModel implements AutoCloseable {
    private static final String NO_MP2RAGE =
            "The model pack is meant for an MP2RAGE, and none was used: most cortical lesions will be missed.";

    /** Raters had marked one in nine of the spots below this, which is not worth a reader's time. */
    private static final double LEAST_POSSIBLE_CONFIDENCE = 0.2;

    private static final int MOST_POSSIBLE = 5;

    private final ModelPack pack;
    private final Manifest manifest;
    private final Normalisation normalisation;
    private final Detection detection;
    private final boolean ownThresholds;

    LesionModel(Path folder, AnalysisSettings settings, Engine engine) {
        pack = ModelPack.load(folder, Manifest.Target.LESIONS, engine);
        manifest = pack.manifest();
        Normalisation own = manifest.input().normalisation();
        AnalysisSettings.Clipping clipping = settings.clipping();
        normalisation = clipping == null ? own : new Normalisation(own.scale(), clipping.low(), clipping.high());
        // A threshold that the user gives is the whole rule, as in LST-AI.
        ownThresholds = settings.threshold() == null;
        detection = settings.threshold() == null
                ? new Detection(manifest.threshold(), manifest.peakThreshold(), settings.smallestLesionMm3())
                : new Detection(settings.threshold(), 0, settings.smallestLesionMm3());
    }

    /**
     * All that a pack with this input can be shown.
     *
     * @param corrected the brain without its bias fields, if that is at hand already
     */
    static Map<Channel, Volume> channels(
            InputSpec input, AlignedHead head, Brain brain, @Nullable Brain corrected, Atlas atlas) {
        if (!input.biasCorrection()) {
            Map<Channel, Volume> channels = brain.channels(atlas);
            channels.putAll(input.wholeHead() ? head.images() : Map.of());
            return channels;
        }
        BiasCorrection correction = new BiasCorrection(atlas);
        if (!input.wholeHead()) {
            return Objects.requireNonNullElseGet(corrected, () -> correction.of(brain))
                    .channels(atlas);
        }
        Map<Channel, Volume> channels = brain.channels(atlas);
        channels.putAll(correction.ofHead(head, brain, input.gridFor(brain.mask())));
        return channels;
    }

    Detection detection() {
        return detection;
    }

    boolean takes(Channel channel) {
        return manifest.input().channels().contains(channel);
    }

    boolean seesCorrectedBrain() {
        return manifest.input().biasCorrection() && !manifest.input().wholeHead();
    }

    boolean findsCorticalLesions() {
        return manifest.corticalLesions();
    }

    /** Zero outside the brain, whatever the networks saw. */
    Prediction predict(AlignedHead head, Brain brain, @Nullable Brain corrected, Atlas atlas) {
        return pack.predict(channels(manifest.input(), head, brain, corrected, atlas), brain.mask(), normalisation)
                .within(brain.mask());
    }

    List<Blob> lesionsIn(Volume probability) {
        boolean thick = !probability.grid().hasThinSlices();
        Detection rule = thick && ownThresholds && manifest.thickSlicePeakThreshold() > 0
                ? new Detection(detection.threshold(), manifest.thickSlicePeakThreshold(), detection.smallestMm3())
                : detection;
        return largeEnough(rule.lesionsIn(probability));
    }

    /** The pack's calibration holds only for its own thresholds. */
    Grading grade(Volume probability, List<Blob> lesions) {
        if (!ownThresholds) {
            return Grading.NONE;
        }
        Map<Blob, Double> confidences = new HashMap<>();
        List<Blob> suspected = possibleLesions(probability, lesions);
        Calibration calibration = manifest.confidence();
        if (calibration != null) {
            Stream.concat(lesions.stream(), suspected.stream()).forEach(blob -> {
                DoubleSummaryStatistics values =
                        blob.voxels().mapToDouble(probability::get).summaryStatistics();
                double volumeMm3 = values.getSum() * blob.grid().voxelVolumeMm3();
                confidences.put(blob, calibration.confidence(values.getMax(), volumeMm3));
            });
        }
        // Without a calibration they stay in the order of their sizes.
        List<Blob> best = suspected.stream()
                .filter(blob -> confidences.getOrDefault(blob, 1.0) >= LEAST_POSSIBLE_CONFIDENCE)
                .sorted(Comparator.comparingDouble(blob -> -confidences.getOrDefault(blob, 1.0)))
                .limit(MOST_POSSIBLE)
                .toList();
        return new Grading(suspected.stream().filter(best::contains).toList(), confidences);
    }

    private List<Blob> possibleLesions(Volume probability, List<Blob> lesions) {
        if (manifest.possibleThreshold() == 0) {
            return List.of();
        }
        Mask asserted = Mask.ofVoxels(probability.grid(), lesions.stream().flatMapToInt(Blob::voxels));
        IntStream suspected = Components.of(probability.above(manifest.possibleThreshold())).stream()
                .filter(voxels -> IntStream.of(voxels).noneMatch(asserted::get))
                .flatMapToInt(IntStream::of);
        return largeEnough(detection.lesionsIn(Mask.ofVoxels(probability.grid(), suspected)));
    }

    private List<Blob> largeEnough(List<Blob> blobs) {
        return blobs.stream()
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
        // They were measured with the pack's own thresholds.
        Misses misses = ownThresholds ? manifest.misses() : null;
        return misses == null
                ? new Provenance(manifest.name(), manifest.version(), fingerprint, seen, "", "")
                : new Provenance(
                        manifest.name(),
                        manifest.version(),
                        fingerprint,
                        seen,
                        head.flair().grid().hasThinSlices() ? misses.thinSlices() : misses.thickSlices(),
                        misses.changes());
    }

    /** All of it that can change a voxel. */
    void addTo(Fingerprint fingerprint) {
        fingerprint
                .add(pack.checksum())
                .add(ownThresholds)
                .add(detection.threshold())
                .add(detection.peakThreshold())
                .add(normalisation.lowPercentile())
                .add(normalisation.highPercentile())
                .add(detection.smallestMm3());
    }

    @Override
    public void close() {
        pack.close();
    }
}
