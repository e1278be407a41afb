package org.lesionnode.lesion.review;

import java.util.Arrays;
import java.util.function.Predicate;
import org.lesionnode.anatomy.BrainPair;
import org.lesionnode.lesion.UpdatedMaps;
import org.lesionnode.volume.Carry;
import org.lesionnode.volume.Components;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;

/**
 * A comparison's maps after the readers' decisions on both visits. Masks lie on the grids of the prepared FLAIRs.
 *
 * @param repeats the later visit's own lesions that are only a rejected spot, found again
 * @param rejected what the later visit hands on to the next
 */
public record ReviewedMaps(UpdatedMaps maps, Mask repeats, Mask rejected) {
    /** So much of a lesion must lie on a spot or beside it, to be that spot. Two outlines never agree exactly. */
    private static final double LEAST_SHARE = 1.0 / 3;

    /** A visit's lesion map, and the crop that leads from its decisions' grid to the map's. */
    public record ReviewedVisit(Mask map, ReaderDecisions decisions, Crop crop) {
        Mask rejected() {
            return decisions.rejected().in(crop);
        }
    }

    public static ReviewedMaps of(BrainPair pair, UpdatedMaps found, ReviewedVisit earlier, ReviewedVisit later) {
        Carry forth = UpdatedMaps.forth(pair);
        Carry back = UpdatedMaps.back(pair);
        Mask unchanged = later.decisions.unchanged().in(later.crop);
        Mask markedNew = later.decisions.markedNew().in(later.crop);
        Mask rejected = later.rejected();

        Mask disappeared = apartFrom(found.disappeared(), back.of(unchanged.or(markedNew)));
        Mask appeared = apartFrom(found.appeared(), unchanged)
                .and(touching(apartFrom(found.appeared(), later.map), rejected).not())
                .or(markedNew);
        // What the reader rejects now was no lesion then either, unless it has truly resolved.
        Mask mistaken = apartFrom(lyingOn(earlier.map, back.of(rejected)), disappeared)
                .or(lyingOn(earlier.map, back.of(markedNew)));
        Mask earlierMap = earlier.map.and(mistaken.not());

        Mask inherited = forth.of(earlier.rejected());
        Mask repeats = later.decisions.signed()
                ? VoxelSet.EMPTY.in(later.crop)
                : apartFrom(lyingOn(later.map, inherited), appeared.or(forth.of(earlierMap)));
        Mask laterMap = later.map.and(repeats.not());
        Mask possible =
                apartFrom(found.possible(), rejected.or(repeats).or(unchanged).or(markedNew));
        UpdatedMaps maps = UpdatedMaps.of(pair, earlierMap, laterMap, disappeared, appeared, possible);
        if (later.decisions.drawn()) {
            maps = new UpdatedMaps(
                    maps.earlier(), laterMap, disappeared, appeared.and(laterMap), maps.uncomparedMm3(), possible);
        }
        return new ReviewedMaps(
                maps,
                repeats,
                rejected.or(repeats)
                        .or(apartFrom(inherited, maps.later().or(repeats).or(rejected))));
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
        return spots.or(Mask.ofVoxels(
                spots.grid(), spots.voxels().flatMap(at -> Arrays.stream(Neighbours.of(spots.grid(), at)))));
    }
}
