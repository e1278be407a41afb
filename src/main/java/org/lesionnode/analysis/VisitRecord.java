package org.lesionnode.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Volume;

/** The little that is kept of a visit for later comparisons: the brain without face or skull, and no names. */
public final class VisitRecord {
    /** @param belief the networks' lesion probability in percent, on the grid of the brain's FLAIR */
    record Images(ScannedBrain brain, Volume belief) {}

    /** What comparisons have made of the visit: its updated lesion map, oldest ids first, and the trend up to it. */
    record Followed(List<Track> tracks, List<VisitTotals> history) {}

    private final VisitLabel label;
    private final String fingerprint;
    private final Grid grid;
    private final List<Lesion> lesions;
    private final @Nullable Images images;
    private final @Nullable Followed followed;

    VisitRecord(
            VisitLabel label,
            String fingerprint,
            Grid grid,
            List<Lesion> lesions,
            @Nullable Images images,
            @Nullable Followed followed) {
        this.label = label;
        this.fingerprint = fingerprint;
        this.grid = grid;
        this.lesions = List.copyOf(lesions);
        this.images = images;
        this.followed = followed;
    }

    /** For an {@link Examiner} that compares no images. {@link FollowUp} refuses it. */
    public static VisitRecord withoutImages(VisitLabel label, Findings findings) {
        return new VisitRecord(label, findings.provenance().fingerprint(), findings.grid(), findings.lesions(), null, null);
    }

    /** Throws {@link org.lesionnode.volume.UnusableInputException} for damaged bytes, or those of a later format. */
    public static VisitRecord fromBytes(byte[] bytes) {
        return RecordReader.read(bytes);
    }

    public byte[] toBytes() {
        return RecordWriter.write(this);
    }

    /** Label a visit before it is compared: the tracking ids that it gives are made from the key. */
    public VisitRecord labelled(VisitLabel newLabel) {
        return new VisitRecord(newLabel, fingerprint, grid, lesions, images, followed);
    }

    public VisitLabel label() {
        return label;
    }

    /** As {@link org.lesionnode.lesion.Provenance#fingerprint}. */
    public String fingerprint() {
        return fingerprint;
    }

    /** The FLAIR's whole grid. */
    public Grid grid() {
        return grid;
    }

    /** The visit's own lesions, with their numbers, locations and sides. */
    public List<Lesion> lesions() {
        return lesions;
    }

    List<Track> tracks() {
        return followed == null ? Track.first(label, lesions) : followed.tracks();
    }

    @Nullable
    Images images() {
        return images;
    }

    @Nullable
    Followed followed() {
        return followed;
    }

    VisitRecord with(Followed newlyFollowed) {
        return new VisitRecord(label, fingerprint, grid, lesions, images, newlyFollowed);
    }
}
