package org.lesionnode.lesion.change;

import java.util.Objects;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.Misses;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Volume;

/**
 * A network that sees both visits decides which differences are changes of a lesion.
 *
 * @param smallestMm3 smaller connected changes do not count
 */
public record ChangeJudge(ModelPack pack, double alpha, double smallestMm3) implements ChangeMethod {
    /** Outlines are judged with the tissue this close around them. */
    private static final int SURROUNDING_VOXELS = 2;

    @Override
    public VisitGains gainsOf(VisitOfPair visit, Subtraction subtraction, LesionMaps maps) {
        Manifest manifest = pack.manifest();
        Volume probability = subtraction.at(visit, ChangePatches.probability(pack, subtraction.halfway(visit)));
        Mask marked = probability.above(manifest.threshold());
        Mask wanted = Morphology.dilate(marked.or(maps.own()), SURROUNDING_VOXELS);
        return new JudgedMarks(subtraction.near(visit, wanted::get), maps, alpha, smallestMm3)
                .of(marked, probability, Objects.requireNonNull(manifest.confidence()), visit);
    }

    @Override
    public String title() {
        return pack.manifest().name() + " " + pack.manifest().version();
    }

    @Override
    public String knownErrors() {
        Misses misses = pack.manifest().misses();
        return misses == null
                ? "What this judge of change misses and marks falsely has not been measured."
                : misses.changes();
    }
}
