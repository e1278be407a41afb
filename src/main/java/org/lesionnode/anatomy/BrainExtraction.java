package org.lesionnode.anatomy;

import java.util.Locale;
import java.util.Map;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Filters;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** Takes the skull off. It works on the FLAIR, which every visit has and on which the lesions are marked. */
public final class BrainExtraction {
    private static final int MARGIN_VOXELS = 6;
    private static final double SMALLEST_BRAIN_ML = 500;
    private static final double LARGEST_BRAIN_ML = 2600;

    private final Grid mni;
    private final Alignment alignment;
    private final Volume brainPrior;

    public BrainExtraction(Atlas atlas, Alignment alignment) {
        this.mni = atlas.grid();
        this.alignment = alignment;
        this.brainPrior = Filters.gaussian(Resampling.shrink(atlas.brain().toVolume(), 2), 3);
    }

    public Brain withNetwork(AlignedHead head, ModelPack pack) {
        Volume probability = pack.predict(channels(head), expectedBrain(head)).mean();
        Mask solid = Morphology.fillHoles(
                Components.largest(probability.above(pack.manifest().threshold())));
        requireBrainSize(solid, "");
        Volume outline = Filters.gaussian(solid.toVolume(), 1.2);
        return cut(head, Resampling.linear(outline, boxAround(solid)).above(0.5));
    }

    /** For images whose skull is off already. */
    public Brain asGiven(AlignedHead head) {
        Volume flair = head.flair();
        Mask given = Morphology.fillHoles(Mask.of(flair.grid(), index -> flair.get(index) != 0));
        requireBrainSize(given, "; is the skull really off, and the background zero?");
        return cut(head, Resampling.mask(given, boxAround(given)));
    }

    /** All that a network can be shown of a whole head. */
    public Map<Channel, Volume> channels(AlignedHead head) {
        Map<Channel, Volume> channels = head.images();
        channels.put(Channel.BRAIN_PRIOR, brainPrior.movedBy(head.templateToHead()));
        return channels;
    }

    /** Where the template's brain falls in this head. */
    public Mask expectedBrain(AlignedHead head) {
        return brainPrior.above(0.5).movedBy(head.templateToHead());
    }

    private Grid boxAround(Mask brain) {
        return Morphology.boundingBox(Resampling.mask(brain, mni), MARGIN_VOXELS);
    }

    private Brain cut(AlignedHead head, Mask outline) {
        Grid box = outline.grid();
        Mask mask = outline.and(Resampling.coverage(head.flair().grid(), box));
        Volume flair = Resampling.smooth(head.flair(), box).within(mask);
        Volume t1 = head.t1() == null ? null : Resampling.smooth(head.t1(), box).within(mask);
        Volume t2 = head.t2() == null ? null : Resampling.smooth(head.t2(), box).within(mask);
        return new Brain(mask, flair, t1, alignment.refitTemplate(flair, head.templateToHead()), t2);
    }

    private static void requireBrainSize(Mask brain, String hint) {
        double millilitres = brain.volumeMm3() / 1000;
        if (millilitres < SMALLEST_BRAIN_ML || millilitres > LARGEST_BRAIN_ML) {
            throw new UnusableInputException(String.format(
                    Locale.ROOT, "No brain was found in the FLAIR: the mask holds %.0f ml%s", millilitres, hint));
        }
    }
}
