package org.lesionnode.analysis;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Alignment;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.AtlasMapping;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.anatomy.BrainExtraction;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.inference.Normalisation;
import org.lesionnode.inference.Prediction;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Detection;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The method of Wiltgen et al. (2024), from images to findings. The atlas and the models stay loaded between visits. */
public final class Analysis implements Analyser, AutoCloseable {
    private final AnalysisSettings settings;
    private final Atlas atlas;
    private final Alignment alignment;
    private final BrainExtraction extraction;
    private final AtlasMapping mapping;
    private final ModelPack brainPack;
    private final ModelPack lesionPack;
    private final Normalisation normalisation;
    private final Detection detection;
    private final Threads threads;

    private Analysis(AnalysisSettings settings, Threads threads) {
        this.settings = settings;
        this.threads = threads;
        Engine engine = new Engine(settings.threads(), settings.device());
        lesionPack = ModelPack.load(settings.lesionPack(), Manifest.Target.LESIONS, engine);
        brainPack = ModelPack.load(settings.brainPack(), Manifest.Target.BRAIN, engine);
        Normalisation own = lesionPack.manifest().input().normalisation();
        AnalysisSettings.Clipping clipping = settings.clipping();
        normalisation = clipping == null ? own : new Normalisation(own.scale(), clipping.low(), clipping.high());
        detection = detection(settings, lesionPack.manifest());
        atlas = Atlas.load(settings.atlas());
        alignment = new Alignment(atlas);
        extraction = new BrainExtraction(atlas, alignment);
        mapping = new AtlasMapping(atlas);
    }

    // A threshold that the user gives is the whole rule, as in LST-AI.
    private static Detection detection(AnalysisSettings settings, Manifest pack) {
        return settings.threshold() == null
                ? new Detection(pack.threshold(), pack.peakThreshold(), settings.smallestLesionMm3())
                : new Detection(settings.threshold(), 0, settings.smallestLesionMm3());
    }

    public static Analysis open(AnalysisSettings settings) {
        Threads threads = new Threads(settings.threads());
        return threads.run(() -> new Analysis(settings, threads));
    }

    @Override
    public Findings analyse(Visit visit, StageListener listener) {
        return locate(segment(visit, listener), listener).findings();
    }

    public Segmentation segment(Visit visit, StageListener listener) {
        AlignedHead head = align(visit, listener);
        Brain brain = extract(visit, head, listener);
        List<String> warnings = check(head, brain, listener);
        Prediction prediction = stage(listener, "networks", () -> predict(brain));
        List<Blob> blobs = stage(listener, "lesions", () -> lesionsOf(prediction, brain, head, visit));
        return new Segmentation(visit.flair().grid(), head, brain, prediction, blobs, provenance(brain), warnings);
    }

    /** Takes the lesions from a mask on the FLAIR's grid, instead of from the networks. */
    public Segmentation adopt(Visit visit, Mask lesions, StageListener listener) {
        if (!lesions.grid().coincidesWith(visit.flair().grid())) {
            throw new UnusableInputException("The given lesion mask does not lie on the FLAIR's grid");
        }
        AlignedHead head = align(visit, listener);
        Brain brain = extract(visit, head, listener);
        List<Blob> blobs = detection.lesionsIn(Mask.of(visit.flair().grid(), lesions::get));
        Provenance given = new Provenance("given mask", "none", fingerprint(), List.of());
        return new Segmentation(visit.flair().grid(), head, brain, null, blobs, given, check(head, brain, listener));
    }

    public Located locate(Segmentation found, StageListener listener) {
        Anatomy anatomy = stage(
                listener, "atlas registration", () -> mapping.map(found.head(), found.brain(), found.maskInMni()));
        var lesions = stage(
                listener, "locations", () -> new Locator(anatomy, found.head().flairToMni()).locate(found.blobs()));
        return new Located(new Findings(found.flairGrid(), lesions, found.provenance(), found.warnings()), anatomy);
    }

    private AlignedHead align(Visit visit, StageListener listener) {
        return stage(listener, "rigid registration", () -> alignment.toTemplate(visit.flair(), visit.t1()));
    }

    private Brain extract(Visit visit, AlignedHead head, StageListener listener) {
        return stage(
                listener,
                "brain extraction",
                () -> visit.stripped() ? extraction.asGiven(head) : extraction.withNetwork(head, brainPack));
    }

    private List<String> check(AlignedHead head, Brain brain, StageListener listener) {
        return stage(listener, "image checks", () -> ImageChecks.warnings(head, brain, atlas));
    }

    private Prediction predict(Brain brain) {
        return lesionPack.predict(brain.channels(atlas), brain.mask(), normalisation);
    }

    private List<Blob> lesionsOf(Prediction prediction, Brain brain, AlignedHead head, Visit visit) {
        Volume mean = prediction.mean();
        Volume inBrain = mean.within(Resampling.mask(brain.mask(), mean.grid()));
        return detection.lesionsIn(head.toFlairGrid(inBrain, visit.flair().grid()));
    }

    private <T> T stage(StageListener listener, String name, Supplier<T> work) {
        return listener.run(name, () -> threads.run(work));
    }

    private Provenance provenance(Brain brain) {
        Manifest manifest = lesionPack.manifest();
        boolean sawT1 = brain.t1() != null && manifest.input().channels().contains(Channel.T1);
        return new Provenance(
                manifest.name(), manifest.version(), fingerprint(), sawT1 ? List.of("FLAIR", "T1") : List.of("FLAIR"));
    }

    private String fingerprint() {
        List<Object> parts = List.of(
                Provenance.ALGORITHM_VERSION,
                brainPack.checksum(),
                lesionPack.checksum(),
                detection.threshold(),
                detection.peakThreshold(),
                normalisation.lowPercentile(),
                normalisation.highPercentile(),
                settings.smallestLesionMm3());
        return Digest.sha256(parts.toString().getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        lesionPack.close();
        brainPack.close();
        threads.close();
    }
}
