package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.PreparedBrain;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.lesion.Track;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.volume.Crop;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Neighbours;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The little that is kept of a visit for later comparisons: the brain without face or skull, and no names. */
public final class VisitRecord {
    /**
     * @param probability of a lesion, by the networks, in percent, on the grid of the brain's FLAIR
     * @param t2 cut as the brain's T1 is
     * @param pack the name of the one that was used; empty in a record of format 1
     * @param flairSeries absent for NIfTI, and in a record of format 1 or 2
     */
    record StoredImages(
            ScannedBrain brain,
            Volume probability,
            @Nullable Volume t2,
            boolean mp2rage,
            String pack,
            @Nullable SeriesReference flairSeries) {
        StoredImages(ScannedBrain brain, Volume probability, @Nullable Volume t2, boolean mp2rage, String pack) {
            this(brain, probability, t2, mp2rage, pack, null);
        }
    }

    /**
     * What comparisons and readers have made of the visit: its updated lesion map, oldest ids first, the trend, and all numbers so far.
     *
     * @param tracksAsFound those before a reader's decisions; none if they are the same
     */
    record Followed(
            List<Track> tracks,
            List<VisitTotals> history,
            Map<TrackingId, Integer> numbers,
            List<Track> tracksAsFound) {}

    private final VisitLabel label;
    private final String fingerprint;
    private final Grid grid;
    private final List<Lesion> lesions;
    private final @Nullable StoredImages images;
    private final @Nullable Followed followed;
    private final LastingDecisions decisions;

    VisitRecord(
            VisitLabel label,
            String fingerprint,
            Grid grid,
            List<Lesion> lesions,
            @Nullable StoredImages images,
            @Nullable Followed followed,
            LastingDecisions decisions) {
        this.decisions = decisions;
        this.label = label;
        this.fingerprint = fingerprint;
        this.grid = grid;
        this.lesions = List.copyOf(lesions);
        this.images = images;
        this.followed = followed;
    }

    /** For an {@link Examiner} that compares no images. {@link FollowUp} refuses it. */
    public static VisitRecord withoutImages(VisitLabel label, Findings findings) {
        return new VisitRecord(
                label,
                findings.provenance().fingerprint(),
                findings.grid(),
                findings.lesions(),
                null,
                null,
                LastingDecisions.NONE);
    }

    /** Throws {@link UnusableInputException} for damaged bytes, or those of a later format. */
    public static VisitRecord fromBytes(byte[] bytes) {
        return RecordReader.read(bytes);
    }

    public byte[] toBytes() {
        return RecordWriter.write(this);
    }

    /**
     * Changes whenever a comparison with the stored record could, but not when a reader only signs it. It reads a few
     * bytes, and is empty for a file that is missing or cut short.
     */
    @Internal
    public static String digestOf(Path record) {
        return RecordReader.digestOf(record);
    }

    /** With the series that a later visit's derived images name as their source. */
    @Internal
    public VisitRecord scannedAs(SeriesReference flair) {
        return images == null
                ? this
                : new VisitRecord(
                        label,
                        fingerprint,
                        grid,
                        lesions,
                        new StoredImages(
                                images.brain, images.probability, images.t2, images.mp2rage, images.pack, flair),
                        followed,
                        decisions);
    }

    @Internal
    public @Nullable SeriesReference flairSeries() {
        return images == null ? null : images.flairSeries;
    }

    /** Label a visit before it is compared: the tracking ids that it gives are made from the key. */
    public VisitRecord labelled(VisitLabel newLabel) {
        return new VisitRecord(newLabel, fingerprint, grid, lesions, images, followed, decisions);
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

    /** The FLAIR on its whole grid, zero outside the brain and with the brain's median at 200. */
    public Volume brainFlair() {
        return crop().restore(brain().flair());
    }

    public ScannedBrain brain() {
        return requireImages().brain();
    }

    /** Locates a spot by the atlas alone. Empty if no images were kept. */
    @Internal
    public Optional<Function<Blob, Lesion>> locator() {
        return Optional.ofNullable(images).map(StoredImages::brain).map(brain -> {
            Locator locator = new Locator(brain.anatomy(), brain.flairToMni());
            return blob -> locator.locate(List.of(blob)).get(0);
        });
    }

    /** Worked out afresh at each call. */
    public PreparedBrain prepared() {
        return new PreparedBrain(brain(), crop().cut(ownMap()));
    }

    /** The visit's own lesions, on the whole grid. */
    public Mask ownMap() {
        return Mask.ofVoxels(
                grid, lesions.stream().flatMapToInt(lesion -> lesion.blob().voxels()));
    }

    List<Track> tracks() {
        return followed == null ? Track.first(label, lesions) : followed.tracks();
    }

    Map<TrackingId, Integer> numbers() {
        return followed == null ? LesionNumbers.first(tracks()) : followed.numbers();
    }

    /**
     * The map from which a comparison with a later visit starts. A thin rim that an earlier visit's outline added is left
     * out, or the volume would creep up with every visit.
     */
    @Internal
    public Mask startingMap() {
        VoxelSet redrawn = redrawnVoxels();
        Mask own = VoxelSet.of(lesions.stream()
                        .filter(lesion -> !redrawn.overlaps(lesion.blob()))
                        .toList())
                .or(redrawn)
                .on(grid);
        Set<Integer> added = tracks().stream()
                .flatMapToInt(Track::voxels)
                .filter(at -> !own.get(at))
                .boxed()
                .collect(Collectors.toSet());
        IntStream kept = added.stream()
                .mapToInt(Integer::intValue)
                .filter(at -> Arrays.stream(Neighbours.of(grid, at)).noneMatch(own::get))
                .flatMap(at -> IntStream.concat(
                        IntStream.of(at), Arrays.stream(Neighbours.of(grid, at)).filter(added::contains)));
        return Mask.ofVoxels(grid, IntStream.concat(own.voxels(), kept));
    }

    /** Those of the lesions whose outline is a reader's, from this visit or an earlier one. */
    VoxelSet redrawnVoxels() {
        return VoxelSet.of(tracks().stream()
                .filter(track -> decisions.redrawn().contains(track.id()))
                .flatMapToInt(Track::voxels));
    }

    /** From the whole grid to the box that the brain's FLAIR was cut to. */
    Crop crop() {
        return new Crop(grid, brain().flair().grid());
    }

    StoredImages requireImages() {
        if (images == null) {
            throw new UnusableInputException("No images were kept of a visit");
        }
        return images;
    }

    /** The visit as it can be analysed again. */
    Visit asVisit() {
        return new Visit(
                brainFlair(),
                brain().t1(),
                requireImages().t2(),
                requireImages().mp2rage(),
                true);
    }

    /**
     * This visit with another model's findings. Ids stay on the lesions that are found again, and on those that only a
     * comparison had found; what the old model alone saw is dropped.
     */
    VisitRecord analysedAgainAs(VisitRecord fresh) {
        Mask old = ownMap();
        List<Lesion> again = fresh.lesions.stream()
                .filter(lesion -> !decisions.rejected().overlaps(lesion.blob())
                        || lesion.blob().voxels().anyMatch(old::get))
                .toList();
        Mask found = VoxelSet.of(again).on(grid);
        List<Track> kept = tracks().stream()
                .map(track -> track.voxels().noneMatch(old::get)
                        ? track
                        : new Track(track.id(), track.voxels().filter(found::get)))
                .filter(track -> track.voxels().findAny().isPresent())
                .toList();
        // The brain stays as first cut out, so that it does not wear away with each new model.
        ScannedBrain brain = brain();
        Volume probability =
                crop().cut(fresh.crop().restore(fresh.requireImages().probability()));
        return new VisitRecord(
                label,
                fresh.fingerprint,
                grid,
                again,
                new StoredImages(
                        brain,
                        probability,
                        requireImages().t2(),
                        requireImages().mp2rage(),
                        fresh.requireImages().pack(),
                        flairSeries()),
                // The history keeps the figures that were reported, so that a later report can say that it revises
                // them.
                new Followed(
                        kept,
                        followed == null
                                ? List.of(VisitTotals.first(label, List.of()).withOwn(lesions))
                                : followed.history(),
                        numbers(),
                        List.of()),
                decisions);
    }

    @Nullable
    StoredImages images() {
        return images;
    }

    @Nullable
    Followed followed() {
        return followed;
    }

    VisitRecord with(Followed newlyFollowed) {
        return new VisitRecord(label, fingerprint, grid, lesions, images, newlyFollowed, decisions);
    }

    @Internal
    public LastingDecisions decisions() {
        return decisions;
    }

    VisitRecord withDecisions(LastingDecisions by) {
        return new VisitRecord(label, fingerprint, grid, lesions, images, followed, by);
    }

    /** Without the lesions that lie in a mask of the whole grid. The others are numbered anew. */
    VisitRecord without(Mask dropped) {
        List<Lesion> kept = new ArrayList<>();
        lesions.stream()
                .filter(lesion -> lesion.blob().voxels().noneMatch(dropped::get))
                .forEach(lesion -> kept.add(lesion.numbered(kept.size() + 1)));
        return new VisitRecord(label, fingerprint, grid, kept, images, followed, decisions);
    }

    /** All that {@link #reportedBefore} needs of it. */
    @Internal
    public VisitRecord idsAlone() {
        return new VisitRecord(label, fingerprint, grid, lesions, null, followed, decisions);
    }

    /** To be compared so that its lesions keep the ids and numbers under which this visit has been reported. */
    @Internal
    public VisitRecord reportedBefore(VisitRecord reported) {
        // A lesion that a reader has rejected or merged must come back under its id if that is taken back.
        List<Track> tracks = reported.followed == null || reported.followed.tracksAsFound.isEmpty()
                ? reported.tracks()
                : reported.followed.tracksAsFound;
        return grid.coincidesWith(reported.grid)
                ? with(new Followed(tracks, List.of(), reported.numbers(), List.of()))
                : this;
    }
}
