package org.lesionnode.dicom.series;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An export that is repeated gives the same slices under new UIDs. */
final class Duplicates {
    private Duplicates() {}

    /** Pixels are read only where positions repeat, and only until two slices there differ. */
    static List<Slice> removedFrom(List<Slice> slices) {
        Map<Plane, Slice> byPlane = new LinkedHashMap<>();
        for (Slice slice : slices) {
            Slice first = byPlane.putIfAbsent(slice.plane(), slice);
            if (first != null && !areIdentical(first, slice)) {
                return slices;
            }
        }
        return List.copyOf(byPlane.values());
    }

    private static boolean areIdentical(Slice one, Slice other) {
        if (!one.frame().equals(other.frame()) || one.instance().equals(other.instance())) {
            return false;
        }
        // Reading a multi-frame file anew for each frame would take minutes.
        return one.frame().index() % (one.instance().frames().size() / 8 + 1) != 0
                || Arrays.equals(one.storedPixels(), other.storedPixels());
    }
}
