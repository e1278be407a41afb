package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.anatomy.Region;
import org.lesionnode.inference.TissueMaps;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.Volume;

/** Tells which regions a lesion touches, once it is dilated by a 3 mm cube. */
final class Contacts {
    private static final double LIKELY = 0.5;
    private static final double RULED_OUT = 0.25;
    private static final double CERTAIN = 0.8;

    private final Map<Location, Volume> probabilities = new EnumMap<>(Location.class);
    private final Grid grid;
    private final Affine flairToMni;

    Contacts(Anatomy anatomy, Affine flairToMni) {
        this.flairToMni = flairToMni;
        TissueMaps tissues = Objects.requireNonNullElseGet(anatomy.tissues(), () -> fromRegions(anatomy));
        grid = tissues.cortex().grid();
        probabilities.put(Location.PERIVENTRICULAR, tissues.lateralVentricles());
        probabilities.put(Location.INFRATENTORIAL, tissues.infratentorial());
        probabilities.put(Location.JUXTACORTICAL, tissues.cortex());
    }

    // The ventricles get one voxel more, for their wall: it is neither dark as CSF nor bright as lesion.
    private static TissueMaps fromRegions(Anatomy anatomy) {
        Predicate<Region> infratentorial =
                region -> region == Region.INFRATENTORIAL || region == Region.FOURTH_VENTRICLE;
        return new TissueMaps(
                Morphology.dilate(anatomy.mask(region -> region == Region.LATERAL_VENTRICLE), 1)
                        .toVolume(),
                anatomy.mask(region -> region == Region.CORTEX).toVolume(),
                anatomy.mask(infratentorial).toVolume());
    }

    /** With the region of each location but the subcortical. */
    Map<Location, Contact> of(Blob blob) {
        int[] centres = dilated(Footprint.ofCentres(blob, flairToMni, grid));
        // Within a thick slice, the lesion may lie at any depth.
        int[] whole = dilated(Footprint.ofWholeVoxels(blob, flairToMni, grid));
        Map<Location, Contact> contacts = new EnumMap<>(Location.class);
        probabilities.forEach((location, probability) -> {
            double near = highest(probability, centres);
            double anywhere = highest(probability, whole);
            // Cortex lies within half a thick slice of most white matter, so that alone must not turn an area on.
            boolean touches = (location == Location.JUXTACORTICAL ? near : anywhere) > LIKELY;
            contacts.put(location, new Contact(touches, touches ? near > CERTAIN : anywhere < RULED_OUT));
        });
        return contacts;
    }

    private int[] dilated(int[] voxels) {
        BitSet reached = new BitSet();
        for (int voxel : voxels) {
            reached.set(voxel);
            Arrays.stream(Neighbours.of(grid, voxel)).forEach(reached::set);
        }
        return reached.stream().toArray();
    }

    private static double highest(Volume probability, int[] voxels) {
        return Arrays.stream(voxels).mapToDouble(probability::get).max().orElse(0);
    }
}
