package org.lesionnode.report.review;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.review.Correction;
import org.lesionnode.lesion.review.Rulings;
import org.lesionnode.lesion.review.VoxelSet;

/**
 * The marks of one set of results, changes first. Its JSON is a stored format.
 *
 * @param flair as {@link Correction#flair}, and likewise {@code priorUid}
 * @param sides the letters of the close-ups' left and right edges
 */
public record ReviewList(
        String flair, String priorUid, boolean showsPrior, List<String> sides, List<ReviewItem> items) {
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
        VoxelSet fresh = where(decided, ReviewList::isRuledNew);
        VoxelSet unchanged = where(
                decided,
                (item, decision) -> decision == Decision.UNCHANGED
                        || (decision == Decision.REJECT && item.status() == ChangeStatus.RESOLVED));
        Correction base = Correction.ofMask(id, reader, flair, lesions, earlier).comparedWith(priorUid);
        Map<Integer, Location> places = new TreeMap<>(base.locations());
        locations.forEach((number, location) -> {
            VoxelSet voxels = items.get(number - 1).voxels();
            places.keySet().removeIf(voxels::contains);
            places.put(voxels.voxels().findFirst().orElseThrow(), location);
        });
        Rulings before = base.rulings();
        return new Correction(
                id,
                reader,
                flair,
                priorUid,
                lesions,
                new Rulings(
                        true,
                        before.rejected().or(rejected),
                        before.unchanged().without(fresh).or(unchanged),
                        before.fresh().without(unchanged).or(fresh)),
                places);
    }

    private static boolean isLesion(ReviewItem item, @Nullable Decision decision) {
        if (decision == null) {
            return item.origin() == ReviewItem.Origin.LESION;
        }
        // To accept a resolved lesion is to agree that it has gone.
        return decision != Decision.REJECT && !(decision == Decision.ACCEPT && item.status() == ChangeStatus.RESOLVED);
    }

    /** In the lesion map, a spot meets other rules than the one that found it, and a small one would pass for stable. */
    private static boolean isRuledNew(ReviewItem item, @Nullable Decision decision) {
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
