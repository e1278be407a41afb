package org.lesionnode.anatomy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.intensity.RoughBiasCorrection;
import org.lesionnode.registration.Fit;
import org.lesionnode.registration.HeadRegistration;
import org.lesionnode.registration.Pyramid;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * Aligns the T1 with the template, and the FLAIR with the T1. The template is a tenth larger than most brains, so a
 * rigid fit to it has no single optimum; the rigid part of an affine fit has.
 */
public final class Alignment {
    static final Vec3 BRAIN_CENTRE = new Vec3(0, -20, 10);
    private static final double[] USUAL_SIZES = {0.88, 0.98};
    private static final double[] SMALL_SIZES = {0.7, 0.79};
    private static final double DOUBTFUL_LIKENESS = 0.36;
    private static final double CONVINCING_LIKENESS = 0.33;

    private final Mask brain;
    private final Mask brainAndSkull;
    private final HeadRegistration fromTemplate;
    private final TemplateSimilarity similarity;

    public Alignment(Atlas atlas) {
        brain = Resampling.shrink(atlas.brain().toVolume(), 2).above(0.5);
        brainAndSkull = Morphology.dilate(brain, 4);
        fromTemplate = new HeadRegistration(new Pyramid(atlas.t1()), Morphology.dilate(brain, 1));
        similarity = new TemplateSimilarity(atlas);
    }

    /** A T1 that cannot be used is dropped with a warning; a FLAIR that cannot is refused. */
    public AlignedHead toTemplate(Volume flair, @Nullable Volume t1) {
        AlignmentChecks.requireRoomForABrain("FLAIR", flair);
        Pyramid flairLevels = new Pyramid(flair);
        List<String> warnings = new ArrayList<>();
        if (t1 != null) {
            try {
                return throughT1(flair, flairLevels, t1);
            } catch (UnusableInputException refusal) {
                warnings.add("The T1 was not used. " + refusal.getMessage() + ".");
            }
        }
        Affine templateToFlair = fitTemplate("FLAIR", flair, flairLevels);
        Affine flairToMni = templateToFlair.rigidPart(BRAIN_CENTRE).inverse();
        AlignmentChecks.coverage("FLAIR", coverage(flair, templateToFlair)).ifPresent(warnings::add);
        return new AlignedHead(
                flair.movedBy(flairToMni), null, flairToMni, templateToFlair.then(flairToMni), warnings, null);
    }

    /** Adds a T2, aligned with the FLAIR. One that cannot be used is dropped with a warning. */
    public AlignedHead withT2(AlignedHead head, Volume t2) {
        List<String> warnings = new ArrayList<>(head.warnings());
        Volume aligned = null;
        try {
            AlignmentChecks.requireRoomForABrain("T2", t2);
            Affine fromMni = head.flairToMni().inverse();
            Affine templateToFlair = head.templateToHead().then(fromMni);
            Fit flairToT2 = new HeadRegistration(
                            new Pyramid(head.flair().movedBy(fromMni)), brainAndSkull.movedBy(templateToFlair))
                    .rigid(new Pyramid(t2));
            Affine templateToT2 = templateToFlair.then(flairToT2.fixedToMoving());
            AlignmentChecks.requireSameHead("T2", flairToT2, similarity.of(t2, templateToT2));
            AlignmentChecks.coverage("T2", coverage(t2, templateToT2)).ifPresent(warnings::add);
            aligned = t2.movedBy(flairToT2.fixedToMoving().inverse().then(head.flairToMni()));
        } catch (UnusableInputException refusal) {
            warnings.add("The T2 was not used. " + refusal.getMessage() + ".");
        }
        return new AlignedHead(head.flair(), head.t1(), head.flairToMni(), head.templateToHead(), warnings, aligned);
    }

    /** Whether the FLAIR matches the template as well as heads usually do. */
    public boolean isConvincing(AlignedHead head) {
        return similarity.of(head.flair(), head.templateToHead()) >= CONVINCING_LIKENESS;
    }

    /** The warning that the FLAIR misses a part of the brain, if it does. It is among the head's own. */
    public Optional<String> missingCoverage(AlignedHead head) {
        return flairCoverage(head).warning("FLAIR");
    }

    @Internal
    public Coverage flairCoverage(AlignedHead head) {
        return coverage(head.flair(), head.templateToHead());
    }

    /** Fits the template again once the skull, which it lacks, is off the patient too. */
    Affine refitTemplate(Volume strippedImage, Affine templateToHead) {
        return fromTemplate.polish(new Pyramid(strippedImage), templateToHead).fixedToMoving();
    }

    private AlignedHead throughT1(Volume flair, Pyramid flairLevels, Volume t1) {
        AlignmentChecks.requireRoomForABrain("T1", t1);
        Pyramid t1Levels = new Pyramid(t1);
        Affine templateToT1 = fitTemplate("T1", t1, t1Levels);
        List<String> warnings = new ArrayList<>();
        AlignmentChecks.coverage("T1", coverage(t1, templateToT1)).ifPresent(warnings::add);

        Fit t1ToFlair = new HeadRegistration(t1Levels, brainAndSkull.movedBy(templateToT1)).rigid(flairLevels);
        AlignmentChecks.requireSameHead(
                "T1", t1ToFlair, similarity.of(flair, templateToT1.then(t1ToFlair.fixedToMoving())));
        AlignmentChecks.coverage("FLAIR", coverage(flair, templateToT1.then(t1ToFlair.fixedToMoving())))
                .ifPresent(warnings::add);

        Affine t1ToMni = templateToT1.rigidPart(BRAIN_CENTRE).inverse();
        Affine flairToMni = t1ToFlair.fixedToMoving().inverse().then(t1ToMni);
        return new AlignedHead(
                flair.movedBy(flairToMni), t1.movedBy(t1ToMni), flairToMni, templateToT1.then(t1ToMni), warnings, null);
    }

    private Affine fitTemplate(String sequence, Volume image, Pyramid levels) {
        // The template can settle on the bright scalp under a strong bias field, and in a small head.
        // Each further start is tried only while the fit is doubtful.
        List<Supplier<Fit>> starts = List.of(
                () -> fromTemplate.affine(levels, USUAL_SIZES),
                () -> fromTemplate.affine(new Pyramid(RoughBiasCorrection.removedFrom(image)), USUAL_SIZES),
                () -> fromTemplate.affine(levels, SMALL_SIZES));
        Affine best = Affine.IDENTITY;
        double match = Double.NEGATIVE_INFINITY;
        for (int at = 0; at < starts.size() && match < DOUBTFUL_LIKENESS; at++) {
            Affine fit = starts.get(at).get().fixedToMoving();
            double likeness = similarity.of(image, fit);
            if (likeness > match) {
                best = fit;
                match = likeness;
            }
        }
        AlignmentChecks.requireHead(sequence, best, match);
        return best;
    }

    private Coverage coverage(Volume image, Affine templateToImage) {
        return Coverage.of(image, brain, templateToImage);
    }
}
