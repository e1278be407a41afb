package org.lesionnode.report.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.review.Candidates;
import org.lesionnode.lesion.review.Decided;
import org.lesionnode.lesion.review.DecidedLesions;
import org.lesionnode.lesion.review.DrawnOutlines;
import org.lesionnode.lesion.review.LesionCandidate;
import org.lesionnode.lesion.review.VoxelSet;
import org.lesionnode.report.picture.Patch;
import org.lesionnode.volume.UnusableInputException;

/**
 * The candidates of one result, changes first, with the decisions on them. Its JSON is a stored format.
 *
 * @param result the id of that result; absent in a list of release 0.2.0, as is the layout
 * @param flair as {@link Correction#flair}, and likewise {@code priorUid}
 * @param sides the letters of the pictures' left and right edges
 * @param lastNumber the highest that any of the patient's lesions has had
 */
public record ReviewList(
        @Nullable String result,
        String flair,
        String priorUid,
        boolean showsPrior,
        List<String> sides,
        List<ReviewItem> items,
        @Nullable SliceLayout layout,
        int lastNumber) {
    public static final String FILE = "review.json";

    /** Items count from one. */
    public static String pictureOf(int number) {
        return String.format(Locale.ROOT, "close-up-%04d.png", number);
    }

    /** A list of release 0.2.0 shows what a correction made of the lesions, but not its decisions. */
    public boolean holdsDecisions() {
        return layout != null;
    }

    public DecidedLesions decided() {
        return new DecidedLesions(candidates());
    }

    public List<LesionCandidate> candidates() {
        return items.stream().map(ReviewItem::candidate).toList();
    }

    /** Throws {@link UnusableInputException} if any of the choices cannot be met. */
    public ReviewList with(List<ReviewChoice> choices, Decided.Author author) {
        if (choices.stream()
                .flatMapToInt(ReviewChoice::items)
                .anyMatch(number -> number < 1 || number > items.size())) {
            throw new UnusableInputException("The review has items 1 to " + items.size() + " only.");
        }
        List<LesionCandidate> all = new ArrayList<>(candidates());
        for (ReviewChoice choice : choices.stream()
                .sorted(Comparator.comparing(ReviewChoice::field))
                .toList()) {
            LesionCandidate candidate = all.get(choice.item() - 1);
            all.set(
                    choice.item() - 1,
                    candidate.with(choice.applyTo(candidate.decisions(), all, !priorUid.isEmpty(), author)));
        }
        DecidedLesions decided = new DecidedLesions(all);
        for (int at = 0; at < all.size(); at++) {
            if (all.get(at).decisions().partOf() != null
                    && !all.get(at).decisions().rejects()
                    && decided.leadOf(at).equals(all.get(at))
                    && choices.stream().anyMatch(choice -> choice.items().count() > 1)) {
                throw new UnusableInputException(
                        items.get(at).name() + " cannot be part of itself, or of one of its own parts.");
            }
        }
        return withCandidates(all);
    }

    /** With the decisions that make these voxels the study's lesions. The list must hold decisions. */
    public ReviewList drawnAs(VoxelSet mask, Decided.Author author) {
        return withCandidates(DrawnOutlines.decide(
                candidates(), mask, Objects.requireNonNull(layout).lattice(), author));
    }

    private ReviewList withCandidates(List<LesionCandidate> decided) {
        List<ReviewItem> all = new ArrayList<>();
        for (LesionCandidate each : holdsDecisions() ? Candidates.numbered(decided, lastNumber) : decided) {
            ReviewItem item = all.size() < items.size() ? items.get(all.size()) : drawnItem(each);
            all.add(new ReviewItem(item.title(), item.facts(), item.slices(), item.slice(), each));
        }
        return new ReviewList(result, flair, priorUid, showsPrior, sides, all, layout, lastNumber);
    }

    private ReviewItem drawnItem(LesionCandidate drawn) {
        SliceLayout slices = Objects.requireNonNull(layout);
        return new ReviewItem(
                "Added lesion",
                Math.round(drawn.outline().size() * slices.voxelMm3()) + " mm³; drawn in the SEG",
                List.of(),
                Patch.widest(Patch.bySlice(slices.lattice(), drawn.outline().voxels())),
                drawn);
    }

    /** What a mask would do to the lesions that are there now. The list must hold decisions. */
    public MaskEffect effectOf(VoxelSet mask) {
        SliceLayout slices = Objects.requireNonNull(layout);
        return MaskEffect.of(decided(), mask, slices.lattice(), slices.voxelMm3());
    }
}
