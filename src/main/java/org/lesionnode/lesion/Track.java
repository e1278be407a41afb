package org.lesionnode.lesion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The voxels that bear one tracking id at a visit. Lesions that have merged keep a track each, to part again. */
public final class Track {
    private final TrackingId id;
    private final int[] voxels;

    public Track(TrackingId id, IntStream voxels) {
        this.id = id;
        this.voxels = voxels.sorted().toArray();
    }

    /** The tracks of a visit that has no prior. */
    public static List<Track> first(VisitLabel visit, List<Lesion> lesions) {
        return lesions.stream()
                .map(lesion -> new Track(
                        new TrackingId(visit.key(), lesion.number()),
                        lesion.blob().voxels()))
                .toList();
    }

    public TrackingId id() {
        return id;
    }

    /** Indices into the visit's FLAIR, ascending. */
    public IntStream voxels() {
        return Arrays.stream(voxels);
    }
}
