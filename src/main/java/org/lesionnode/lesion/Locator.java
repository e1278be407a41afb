package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.Anatomy;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Mask;

/**
 * The rule of Wiltgen et al. (2024, section 2.3.1): a lesion, dilated by a 3 mm cube, takes the first that it touches of
 * the ventricles, the infratentorial region and the cortex, and is otherwise subcortical.
 */
public final class Locator {
    private static final double MIDLINE_SHARE = 0.25;
    private static final double LEUKOCORTICAL_SHARE = 0.2;
    private static final double INTRACORTICAL_SHARE = 0.9;

    private static final List<Location> ORDER =
            List.of(Location.PERIVENTRICULAR, Location.INFRATENTORIAL, Location.JUXTACORTICAL);

    private final Anatomy anatomy;
    private final Affine flairToMni;
    private final Contacts contacts;

    public Locator(Anatomy anatomy, Affine flairToMni) {
        this.anatomy = anatomy;
        this.flairToMni = flairToMni;
        contacts = new Contacts(anatomy, flairToMni);
    }

    /** Numbers the lesions in the order given. */
    public List<Lesion> locate(List<Blob> blobs) {
        return locate(blobs, null);
    }

    /** With the lesions' voxels that lie in the cortex, on the anatomy's grid, it also says how each involves it. */
    public List<Lesion> locate(List<Blob> blobs, @Nullable Mask cortex) {
        return IntStream.range(0, blobs.size())
                .mapToObj(at -> locate(at + 1, blobs.get(at), cortex))
                .toList();
    }

    private Lesion locate(int number, Blob blob, @Nullable Mask cortex) {
        Map<Location, Contact> touched = contacts.of(blob);
        Location location = Location.SUBCORTICAL;
        boolean certain = true;
        for (Location next : ORDER) {
            Contact contact = Objects.requireNonNull(touched.get(next));
            certain &= contact.certain();
            if (contact.touches()) {
                location = next;
                break;
            }
        }
        int[] voxels = Footprint.ofCentres(blob, flairToMni, anatomy.grid());
        Cortical cortical = cortex == null || location == Location.INFRATENTORIAL ? null : cortical(voxels, cortex);
        // A lesion that lies in the cortex touches it, whatever the tissue maps say.
        location = cortical != null && location == Location.SUBCORTICAL ? Location.JUXTACORTICAL : location;
        return new Lesion(number, blob, location, side(voxels), cortical, !certain, null);
    }

    private static @Nullable Cortical cortical(int[] voxels, Mask cortex) {
        double share = (double) Arrays.stream(voxels).filter(cortex::get).count() / voxels.length;
        return share >= INTRACORTICAL_SHARE
                ? Cortical.INTRACORTICAL
                : share >= LEUKOCORTICAL_SHARE ? Cortical.LEUKOCORTICAL : null;
    }

    private Side side(int[] voxels) {
        double left = (double) Arrays.stream(voxels).filter(anatomy::isLeft).count() / voxels.length;
        return left > 1 - MIDLINE_SHARE ? Side.LEFT : left < MIDLINE_SHARE ? Side.RIGHT : Side.MIDLINE;
    }
}
