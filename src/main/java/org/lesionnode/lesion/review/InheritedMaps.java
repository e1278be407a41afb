package org.lesionnode.lesion.review;

import java.util.Arrays;
import java.util.function.Predicate;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.lesion.UpdatedMaps;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Mask;

/**
 * A comparison's maps after the decisions on the earlier visit. Masks lie on the grids of the prepared FLAIRs.
 *
 * @param repeats the later visit's own lesions that are only a rejected spot, found again
 * @param rejected what the later visit hands on to the next
 */
public record InheritedMaps(UpdatedMaps maps, Mask repeats, Mask rejected) {
    /** So much of a lesion must lie on a spot or beside it, to be that spot. Two outlines never agree exactly. */
    private static final double LEAST_SHARE = 1.0 / 3;

    /** The earlier visit's lesions, those of them that a reader has outlined, and its rejected spots. */
    public record ReviewedVisit(Mask map, Mask redrawn, Mask rejected) {}

    public static InheritedMaps of(BrainPair pair, UpdatedMaps found, ReviewedVisit earlier, Mask later) {
        Carry forth = UpdatedMaps.forth(pair);
        Mask inherited = forth.of(earlier.rejected);
        Mask repeats = apartFrom(lyingOn(later, inherited), found.appeared().or(forth.of(earlier.map)));
        // The reader's outline is carried on in place of the networks', and gains only what has appeared.
        Mask overruled =
                touching(later, forth.of(earlier.redrawn)).and(found.appeared().not());
        // A rejected spot that fades was no lesion, so it has not resolved.
        Mask faded = apartFrom(lyingOn(found.disappeared(), earlier.rejected), earlier.map);
        UpdatedMaps maps = UpdatedMaps.of(
                pair,
                earlier.map,
                later.and(repeats.or(overruled).not()),
                found.disappeared().and(faded.not()),
                found.appeared(),
                apartFrom(found.possible(), repeats));
        return new InheritedMaps(
                maps, repeats, repeats.or(apartFrom(inherited, maps.later().or(repeats))));
    }

    private static Mask lyingOn(Mask map, Mask spots) {
        Mask near = dilated(spots);
        return components(
                map, voxels -> Arrays.stream(voxels).filter(near::get).count() >= LEAST_SHARE * voxels.length);
    }

    private static Mask touching(Mask map, Mask spots) {
        Mask near = dilated(spots);
        return components(map, voxels -> Arrays.stream(voxels).anyMatch(near::get));
    }

    private static Mask apartFrom(Mask map, Mask spots) {
        return map.and(touching(map, spots).not());
    }

    private static Mask components(Mask map, Predicate<int[]> which) {
        return Mask.ofVoxels(
                map.grid(), Components.of(map).stream().filter(which).flatMapToInt(Arrays::stream));
    }

    private static Mask dilated(Mask spots) {
        return VoxelSet.of(spots.voxels()).dilated(spots.grid()).on(spots.grid());
    }
}
