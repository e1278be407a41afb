package org.lesionnode.report.review;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.ReaderDecisions;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * The marks of one set of results, changes first. Its JSON is a stored format.
 *
 * @param result the id of the result whose marks they are; absent in a list of release 0.2.0
 * @param flair as {@link Correction#flair}, and likewise {@code priorUid}
 * @param sides the letters of the close-ups' left and right edges
 */
public record ReviewList(
        @Nullable String result,
        String flair,
        String priorUid,
        boolean showsPrior,
        List<String> sides,
        List<ReviewItem> items) {
    public static final String FILE = "review.json";

    /** What a reader can say of a mark. The last two accept it, and overrule the comparison. */
    public enum Decision {
        ACCEPT,
        REJECT,
        NEW,
        UNCHANGED
    }

    /** Items count from one. */
    public static String pictureOf(int number) {
        return String.format(Locale.ROOT, "close-up-%04d.png", number);
    }

    /**
     * An item without a decision stays as it is, and one with a location is accepted.
     *
     * @param earlier the correction that these results show, if any
     */
    public Correction corrected(
            String id,
            String reader,
            Map<Integer, Decision> decisions,
            Map<Integer, Location> locations,
            @Nullable Correction earlier) {
        IntFunction<@Nullable Decision> decided =
                number -> decisions.getOrDefault(number, locations.containsKey(number) ? Decision.ACCEPT : null);
        VoxelSet rejected = where(decided, (item, decision) -> decision == Decision.REJECT);
        VoxelSet lesions = where(decided, ReviewList::isLesion);
        VoxelSet markedNew = where(decided, ReviewList::isMarkedNew);
        VoxelSet unchanged = where(
                decided,
                (item, decision) -> decision == Decision.UNCHANGED
                        || (decision == Decision.REJECT && item.status() == ChangeStatus.RESOLVED));
        Correction base = Correction.ofMask(id, reader, flair, lesions, earlier).comparedWith(priorUid);
        Map<Integer, Location> places = new TreeMap<>(base.locations());
        locations.forEach((number, location) -> {
            VoxelSet voxels = items.get(number - 1).voxels();
            places.keySet().removeIf(voxels::contains);
            // A lesion can have several parts, and each must hold one of the keys.
            voxels.runStarts().forEach(voxel -> places.put(voxel, location));
        });
        ReaderDecisions before = base.decisions();
        return base.with(
                new ReaderDecisions(
                        true,
                        before.rejected().or(rejected),
                        before.unchanged().without(markedNew).or(unchanged),
                        before.markedNew().without(unchanged).or(markedNew),
                        before.drawn()),
                places,
                VoxelSet.EMPTY);
    }

    /**
     * For a reader who has edited this result's SEG. That shows the comparison's lesions too, so what the reader has
     * erased is rejected, and what they have kept stays as new as it was.
     */
    public Correction drawnOn(Correction drawn) {
        Correction base = drawn.comparedWith(priorUid);
        if (priorUid.isEmpty() || result == null) {
            return base;
        }
        ReaderDecisions before = base.decisions();
        VoxelSet erased = outlines(item -> outlineOf(item).voxels().noneMatch(drawn.lesions()::contains));
        VoxelSet stillNew =
                outlines(item -> item.status() == ChangeStatus.NEW && item.origin() == ReviewItem.Origin.COMPARISON);
        VoxelSet own = where(number -> null, ReviewList::isLesion);
        return base.with(
                new ReaderDecisions(
                        true,
                        before.rejected().or(erased),
                        before.unchanged(),
                        before.markedNew().or(VoxelSet.of(stillNew.voxels().filter(drawn.lesions()::contains))),
                        true),
                base.locations(),
                outlines(item -> true).without(own));
    }

    private VoxelSet outlines(Predicate<ReviewItem> which) {
        return VoxelSet.of(items.stream()
                .filter(which)
                .flatMapToInt(item -> outlineOf(item).voxels()));
    }

    private static VoxelSet outlineOf(ReviewItem item) {
        return Objects.requireNonNullElse(item.outline(), VoxelSet.EMPTY);
    }

    private static boolean isLesion(ReviewItem item, @Nullable Decision decision) {
        if (decision == null) {
            return item.origin() == ReviewItem.Origin.LESION;
        }
        // To accept a resolved lesion is to agree that it has gone.
        return decision != Decision.REJECT && !(decision == Decision.ACCEPT && item.status() == ChangeStatus.RESOLVED);
    }

    /** In the lesion map, a spot meets other rules than the one that found it, and a small one would pass for stable. */
    private static boolean isMarkedNew(ReviewItem item, @Nullable Decision decision) {
        return decision == Decision.NEW
                || (decision == Decision.ACCEPT
                        && item.status() == ChangeStatus.NEW
                        && item.origin() != ReviewItem.Origin.LESION);
    }

    private VoxelSet where(IntFunction<@Nullable Decision> decided, BiPredicate<ReviewItem, @Nullable Decision> which) {
        return VoxelSet.of(IntStream.range(0, items.size())
                .filter(at -> which.test(items.get(at), decided.apply(at + 1)))
                .flatMap(at -> items.get(at).voxels().voxels()));
    }
}
