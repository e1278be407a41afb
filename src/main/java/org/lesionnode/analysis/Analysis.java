package org.lesionnode.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Alignment;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.AtlasMapping;
import org.lesionnode.anatomy.BiasCorrection;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.anatomy.BrainExtraction;
import org.lesionnode.anatomy.CortexUnderLesions;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.inference.Prediction;
import org.lesionnode.inference.TissueMaps;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Grading;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The method of Wiltgen et al. (2024), from images to findings. The atlas and the models stay loaded between visits. */
public final class Analysis implements Analyser, AutoCloseable {
    public static final String T2_NOT_USED = "The T2 was not used: the model pack does not take one.";

    private static final String NO_T1_CONTRAST =
            "The T1 was not used. It has the contrast of a FLAIR or a T2: its cortex is not darker than its white matter.";

    private final Atlas atlas;
    private final Alignment alignment;
    private final BrainExtraction extraction;
    private final AtlasMapping mapping;
    private final ImageChecks imageChecks;
    private final Engine engine;
    private final ModelPack brainPack;
    private final @Nullable ModelPack tissuePack;
    private final LesionModel usualModel;
    private final @Nullable LesionModel mp2rageModel;
    private final AnalysisPool threads;
    private final boolean assessesMcDonald;

    private Analysis(AnalysisSettings settings, AnalysisPool threads) {
        this.threads = threads;
        assessesMcDonald = settings.mcDonaldAreas();
        engine = new Engine(settings.threads(), settings.device());
        usualModel = new LesionModel(settings.lesionPack(), settings, engine);
        Path mp2ragePack = settings.mp2ragePack();
        mp2rageModel = mp2ragePack == null ? null : new LesionModel(mp2ragePack, settings, engine);
        brainPack = ModelPack.load(settings.brainPack(), Manifest.Target.BRAIN, engine);
        // A copy of release 0.1.0's models has none, and its lesions are located by the atlas.
        Path tissues = settings.brainPack().resolveSibling("tissue");
        tissuePack = Files.isDirectory(tissues) ? ModelPack.load(tissues, Manifest.Target.TISSUES, engine) : null;
        atlas = Atlas.load(settings.atlas());
        alignment = new Alignment(atlas);
        extraction = new BrainExtraction(atlas, alignment);
        mapping = new AtlasMapping(atlas);
        imageChecks = new ImageChecks(atlas, alignment);
    }

    public static Analysis open(AnalysisSettings settings) {
        AnalysisPool threads = new AnalysisPool(settings.threads());
        return threads.run(() -> new Analysis(settings, threads));
    }

    @Override
    public Findings analyse(Visit visit, StageListener listener) {
        return locate(segment(visit, listener), listener).findings();
    }

    public Segmentation segment(Visit given, StageListener listener) {
        return segmentStandardised(threads.run(given::standardised), listener);
    }

    Segmentation segmentStandardised(Visit visit, StageListener listener) {
        LesionModel model = visit.mp2rage() && mp2rageModel != null ? mp2rageModel : usualModel;
        AlignedHead head = align(visit, model.takes(Channel.T2), listener);
        Brain brain = extract(visit, head, listener);
        List<QualityCheck> checks = check(head, brain, listener);
        if (threads.run(() -> imageChecks.lacksT1Contrast(brain))) {
            return segmentStandardised(visit.withoutT1(), listener).withWarnings(List.of(NO_T1_CONTRAST));
        }
        Brain corrected = model.seesCorrectedBrain()
                ? stage(listener, "bias correction", () -> new BiasCorrection(atlas).of(brain))
                : null;
        Prediction prediction = stage(listener, "networks", () -> model.predict(head, brain, corrected, atlas));
        return stage(listener, "lesions", () -> {
                    Volume probability =
                            head.toFlairGrid(prediction.mean(), visit.flair().grid());
                    List<Blob> blobs = model.lesionsIn(probability);
                    return new Segmentation(
                            visit.flair().grid(),
                            head,
                            brain,
                            prediction,
                            blobs,
                            model.provenance(head, fingerprint(visit)),
                            warnings(head, checks, blobs),
                            checks,
                            model.findsCorticalLesions(),
                            model.grade(probability, blobs),
                            corrected);
                })
                .withWarnings(model.warnings(visit, head));
    }

    /** Takes the lesions from a mask on the FLAIR's grid, instead of from the networks. */
    public Segmentation adopt(Visit given, Mask lesions, StageListener listener) {
        if (!lesions.grid().coincidesWith(given.flair().grid())) {
            throw new UnusableInputException("The given lesion mask does not lie on the FLAIR's grid");
        }
        Visit visit = threads.run(given::standardised);
        AlignedHead head = align(visit, false, listener);
        Brain brain = extract(visit, head, listener);
        List<QualityCheck> checks = check(head, brain, listener);
        List<Blob> blobs =
                usualModel.detection().lesionsIn(Mask.of(visit.flair().grid(), lesions::get));
        String fingerprint =
                new Fingerprint().add(fingerprint(visit)).add(lesions.voxels()).hex();
        Provenance provenance = new Provenance("given mask", "none", fingerprint, List.of(), "", "");
        return new Segmentation(
                visit.flair().grid(),
                head,
                brain,
                null,
                blobs,
                provenance,
                warnings(head, checks, blobs),
                checks,
                false,
                Grading.NONE,
                null);
    }

    public Located locate(Segmentation found, StageListener listener) {
        Anatomy anatomy = stage(listener, "atlas registration", () -> anatomyOf(found));
        return new Located(stage(listener, "locations", () -> findingsOf(found, anatomy)), anatomy);
    }

    /** A reader's outlines, located as the networks' lesions are. */
    List<Lesion> locateOutlines(Segmentation found, Located model, List<Blob> outlines, StageListener listener) {
        return stage(listener, "correction", () -> lesionsOf(found.withBlobs(outlines), model.anatomy()));
    }

    Engine engine() {
        return engine;
    }

    /** "CPU" or such as "GPU 0". */
    public String deviceInUse() {
        return engine.deviceInUse();
    }

    /** A digest of the models and of every setting that can change a voxel. */
    public String fingerprint() {
        Fingerprint all = new Fingerprint()
                .add(Provenance.ALGORITHM_VERSION)
                .add(brainPack.checksum())
                .add(tissuePack == null ? "" : tissuePack.checksum());
        models().forEach(model -> model.addTo(all));
        return all.hex();
    }

    // Results take their UIDs from it, and the same files give other voxels when they are taken as stripped.
    private String fingerprint(Visit visit) {
        return visit.stripped()
                ? new Fingerprint().add(fingerprint()).add("stripped").hex()
                : fingerprint();
    }

    private AlignedHead align(Visit visit, boolean withT2, StageListener listener) {
        return stage(listener, "rigid registration", () -> {
            AlignedHead head = alignment.toTemplate(visit.flair(), visit.t1());
            return withT2 && visit.t2() != null ? alignment.withT2(head, visit.t2()) : head;
        });
    }

    private Brain extract(Visit visit, AlignedHead head, StageListener listener) {
        return stage(
                listener,
                "brain extraction",
                () -> visit.stripped() ? extraction.asGiven(head) : extraction.withNetwork(head, brainPack));
    }

    private List<QualityCheck> check(AlignedHead head, Brain brain, StageListener listener) {
        return stage(listener, "image checks", () -> imageChecks.of(head, brain));
    }

    private static List<String> warnings(AlignedHead head, List<QualityCheck> checks, List<Blob> blobs) {
        Stream<String> failed = checks.stream().filter(check -> !check.passed()).map(QualityCheck::verdict);
        return Stream.of(head.warnings().stream(), failed, Blob.massWarnings(blobs).stream())
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    // Side by side, since neither the network nor the registration keeps every core busy.
    private Anatomy anatomyOf(Segmentation found) {
        Optional<ForkJoinTask<TissueMaps>> tissues = Optional.ofNullable(tissuePack)
                .map(pack -> ForkJoinTask.adapt(() -> tissuesOf(found, pack)).fork());
        try {
            Anatomy mapped = mapping.map(found.head(), found.brain(), found.maskInMni());
            return new Anatomy(
                    mapped.regions(),
                    mapped.toTemplate(),
                    tissues.map(ForkJoinTask::join).orElse(null));
        } finally {
            // The network must not outlast a failed study: its pack may be closed next.
            tissues.ifPresent(ForkJoinTask::quietlyJoin);
        }
    }

    private TissueMaps tissuesOf(Segmentation found, ModelPack pack) {
        Brain brain = found.brain();
        return pack.tissues(
                LesionModel.channels(pack.manifest().input(), found.head(), brain, found.corrected(), atlas),
                brain.mask());
    }

    private Findings findingsOf(Segmentation found, Anatomy anatomy) {
        Grading grading = found.grading();
        List<Lesion> lesions = grading.withConfidences(lesionsOf(found, anatomy));
        return new Findings(
                found.flairGrid(),
                lesions,
                found.provenance(),
                found.warnings(),
                found.checks(),
                grading.withConfidences(new Locator(anatomy, found.head().flairToMni()).locate(grading.possible())),
                lesions,
                List.of(),
                assessesMcDonald);
    }

    private static List<Lesion> lesionsOf(Segmentation found, Anatomy anatomy) {
        Mask cortex = found.seeksCorticalLesions()
                ? CortexUnderLesions.of(found.head(), found.brain(), anatomy, found.maskInMni())
                : null;
        return new Locator(anatomy, found.head().flairToMni()).locate(found.blobs(), cortex);
    }

    private <T> T stage(StageListener listener, String name, Supplier<T> work) {
        return listener.run(name, () -> threads.run(work));
    }

    private Stream<LesionModel> models() {
        return Stream.concat(Stream.of(usualModel), Stream.ofNullable(mp2rageModel));
    }

    @Override
    public void close() {
        models().forEach(LesionModel::close);
        brainPack.close();
        Stream.ofNullable(tissuePack).forEach(ModelPack::close);
        threads.close();
    }
}
