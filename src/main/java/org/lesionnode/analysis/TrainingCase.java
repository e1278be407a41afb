package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.Alignment;
import org.lesionnode.anatomy.Atlas;
import org.lesionnode.anatomy.AtlasMapping;
import org.lesionnode.anatomy.Brain;
import org.lesionnode.anatomy.BrainExtraction;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Engine;
import org.lesionnode.inference.InputSpec;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Volume;

/** Gives training exactly what a pack's networks will be shown, so that preprocessing exists once. */
public final class TrainingCase implements AutoCloseable {
    private @Nullable ModelPack brainPack;
    private final AnalysisSettings settings;
    private final Atlas atlas;
    private final Alignment alignment;
    private final BrainExtraction extraction;

    public TrainingCase(AnalysisSettings settings) {
        this.settings = settings;
        atlas = Atlas.load(settings.atlas());
        alignment = new Alignment(atlas);
        extraction = new BrainExtraction(atlas, alignment);
    }

    /**
     * Volumes by name, on the networks' grid. The pack need not have networks yet. For lesions there are also
     * "template-to-flair" and "template-to-mni": single voxels, whose affines lead from the template to those worlds.
     *
     * @param label what is to be found: lesions in the FLAIR's world, or a brain in the T1's if there is a T1
     */
    public Map<String, Volume> prepare(Visit given, Volume label, Path pack) {
        Visit visit = given.standardised();
        Manifest manifest = Manifest.read(pack);
        AlignedHead head = alignment.toTemplate(visit.flair(), visit.t1());
        if (visit.t2() != null && manifest.input().channels().contains(Channel.T2)) {
            head = alignment.withT2(head, visit.t2());
        }
        return manifest.finds() == Manifest.Target.BRAIN
                ? ofHead(visit, head, label, manifest.input())
                : ofBrain(visit, head, label.movedBy(head.flairToMni()), manifest.input());
    }

    private Map<String, Volume> ofHead(Visit visit, AlignedHead head, Volume label, InputSpec spec) {
        var toMni = Objects.requireNonNullElse(head.t1ToMni(visit.t1()), head.flairToMni());
        return named(spec, extraction.channels(head), extraction.expectedBrain(head), label.movedBy(toMni));
    }

    private Map<String, Volume> ofBrain(Visit visit, AlignedHead head, Volume label, InputSpec spec) {
        Brain brain = visit.stripped() ? extraction.asGiven(head) : extraction.withNetwork(head, brainPack());
        Map<String, Volume> volumes =
                named(spec, LesionModel.channels(spec, head, brain, null, atlas), brain.mask(), label);
        Mask lesions = Resampling.linear(label, brain.grid()).above(0.5);
        Volume regions = new AtlasMapping(atlas).map(head, brain, lesions).regions();
        Grid grid = spec.gridFor(brain.mask());
        volumes.put("regions", Resampling.nearest(regions, grid));
        volumes.put("brain", Resampling.mask(brain.mask(), grid).toVolume());
        Affine templateToFlair = brain.templateToBrain().then(head.flairToMni().inverse());
        volumes.put("template-to-flair", Volume.zeros(new Grid(1, 1, 1, templateToFlair)));
        volumes.put("template-to-mni", Volume.zeros(new Grid(1, 1, 1, brain.templateToBrain())));
        return volumes;
    }

    @Override
    public void close() {
        if (brainPack != null) {
            brainPack.close();
        }
    }

    // Not before it is needed: the brain pack's own training has none yet.
    private ModelPack brainPack() {
        if (brainPack == null) {
            brainPack = ModelPack.load(settings.brainPack(), Manifest.Target.BRAIN, new Engine(settings.threads()));
        }
        return brainPack;
    }

    private static Map<String, Volume> named(InputSpec spec, Map<Channel, Volume> channels, Mask brain, Volume label) {
        Map<String, Volume> volumes = new TreeMap<>();
        spec.prepare(channels, brain).forEach((channel, volume) -> volumes.put(channel.key(), volume));
        Grid grid = spec.gridFor(brain);
        volumes.put("label", Resampling.smooth(label, grid));
        return volumes;
    }
}
