package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.anatomy.Subtraction;
import org.lesionnode.anatomy.VisitOfPair;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * Two visits' lesion maps after Table 4 of Schmidt et al. (2019): what one map holds and the FLAIRs show unchanged is
 * lesion at both. Each mask lies on the grid of its visit's prepared FLAIR.
 *
 * @param disappeared part of {@code earlier}
 * @param appeared part of {@code later}
 * @param uncomparedMm3 lesion of either visit that lies where the other shows no brain
 * @param possible spots of the later visit that may be new, but are too small or too faint to count
 */
public record UpdatedMaps(
        Mask earlier, Mask later, Mask disappeared, Mask appeared, double uncomparedMm3, Mask possible) {
    @Deprecated
    public UpdatedMaps(Mask earlier, Mask later, Mask disappeared, Mask appeared, double uncomparedMm3) {
        this(earlier, later, disappeared, appeared, uncomparedMm3, Mask.ofVoxels(later.grid(), IntStream.empty()));
    }

    /** A visit's lesion map, and the networks' probability in percent. */
    public record Initial(Mask map, Volume belief) {}

    public static UpdatedMaps of(
            BrainPair pair, Subtraction subtraction, Initial earlier, Initial later, double alpha) {
        return DecidedChanges.of(pair, subtraction, earlier, later, Change.byRules(alpha))
                .maps();
    }

    /** Completes each visit's map with the other's, once the changes are decided. */
    @Internal
    public static UpdatedMaps of(
            BrainPair pair, Mask earlier, Mask later, Mask disappeared, Mask appeared, Mask possible) {
        Carry forth = forth(pair);
        Carry back = back(pair);
        return new UpdatedMaps(
                completed(earlier, disappeared, back, without(later, appeared)),
                completed(later, appeared, forth, without(earlier, disappeared)),
                disappeared,
                appeared,
                unseen(earlier, forth, pair.later().brain().flair())
                        + unseen(later, back, pair.earlier().brain().flair()),
                possible);
    }

    /**
     * Takes in what the comparison with the visit after has added to the later map, so that the visit has one map. Each
     * addition has either appeared, or was there at the earlier visit too.
     */
    public UpdatedMaps withLater(Mask grown, BrainPair pair, Subtraction subtraction, double alpha) {
        return withLater(grown, pair, subtraction, Change.byRules(alpha));
    }

    @Internal
    public UpdatedMaps withLater(Mask grown, BrainPair pair, Subtraction subtraction, ChangeMethod method) {
        Mask added = without(grown, later);
        var maps = new ChangeMethod.LesionMaps(added.or(appeared), without(later, appeared), null);
        Mask alsoAppeared = method.gainsOf(VisitOfPair.LATER, subtraction, maps)
                .counted()
                .and(added)
                .or(appeared);
        Mask older = back(pair).onto(earlier, without(added, alsoAppeared));
        return new UpdatedMaps(
                older, later.or(grown), disappeared, alsoAppeared, uncomparedMm3, without(possible, alsoAppeared));
    }

    /** What has disappeared, beside the later map. Crumbs that the other grid breaks off it are no resolved lesions. */
    public Mask disappearedAtLater(Carry forth) {
        Mask gone = forth.beside(later, disappeared);
        double voxelMm3 = gone.grid().voxelVolumeMm3();
        return Mask.ofVoxels(
                gone.grid(),
                Components.of(gone.or(later)).stream()
                        .map(lesion -> Arrays.stream(lesion).filter(gone::get).toArray())
                        .filter(lost -> Change.counts((lost.length + 0.5) * voxelMm3))
                        .flatMapToInt(Arrays::stream));
    }

    @Internal
    public static Carry forth(BrainPair pair) {
        return carry(pair.earlier(), pair.later());
    }

    @Internal
    public static Carry back(BrainPair pair) {
        return carry(pair.later(), pair.earlier());
    }

    private static Carry carry(BrainPair.Placed from, BrainPair.Placed to) {
        return new Carry(
                from.brain().flair().grid(),
                from.toHalfway().then(to.toHalfway().inverse()),
                to.brain().flair().grid());
    }

    private static Mask completed(Mask own, Mask changed, Carry carry, Mask lastingInOther) {
        return carry.onto(own.or(changed), lastingInOther);
    }

    private static double unseen(Mask map, Carry carry, Volume otherFlair) {
        double seenVoxels = carry.coverage(map.voxels()).entrySet().stream()
                .filter(voxel -> otherFlair.get(voxel.getKey()) > 0)
                .mapToDouble(Map.Entry::getValue)
                .sum();
        return Math.max(0, map.volumeMm3() - seenVoxels * otherFlair.grid().voxelVolumeMm3());
    }

    private static Mask without(Mask mask, Mask other) {
        return Mask.of(mask.grid(), at -> mask.get(at) && !other.get(at));
    }
}
