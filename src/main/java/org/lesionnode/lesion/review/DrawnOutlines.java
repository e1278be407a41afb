package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.volume.Grid;

/** Turns a reader's mask into the fewest decisions that make it the study's lesions, voxel for voxel. */
public final class DrawnOutlines {
    private final List<LesionCandidate> candidates;
    private final DecidedLesions before;
    private final Grid grid;
    private final Decided.Author author;

    /** For each candidate, its voxels in the result so far, and the parts of the mask that are to be its outline. */
    private final List<VoxelSet> shown = new ArrayList<>();

    private final List<List<VoxelSet>> wanted = new ArrayList<>();

    private DrawnOutlines(List<LesionCandidate> candidates, Grid grid, Decided.Author author) {
        this.candidates = new ArrayList<>(candidates);
        this.grid = grid;
        this.author = author;
        before = new DecidedLesions(candidates);
        for (int at = 0; at < candidates.size(); at++) {
            VoxelSet outline = candidates.get(at).outline();
            shown.add(before.lesionOf(at)
                    .map(lesion -> lesion.extent().now().and(outline))
                    .orElse(VoxelSet.EMPTY));
            wanted.add(new ArrayList<>());
        }
    }

    /** The candidates with their new decisions, and then one for each lesion that the reader has added. */
    public static List<LesionCandidate> decide(
            List<LesionCandidate> candidates, VoxelSet mask, Grid grid, Decided.Author author) {
        DrawnOutlines outlines = new DrawnOutlines(candidates, grid, author);
        Set<VoxelSet> untouched = Set.copyOf(outlines.before.voxels().components(grid));
        List<LesionCandidate> added = new ArrayList<>();
        for (VoxelSet component : mask.components(grid)) {
            if (!outlines.assign(component, untouched.contains(component))) {
                LesionCandidate drawn = LesionCandidate.drawn(component);
                added.add(drawn.with(drawn.decisions().withLesion(author.decides(true))));
            }
        }
        IntStream.range(0, candidates.size()).forEach(outlines::redraw);
        outlines.releasePartsOfLostLesions();
        return Stream.concat(outlines.candidates.stream(), added.stream()).toList();
    }

    /** Components come largest first, so the smaller part of a lesion that was cut in two becomes a lesion of its own. */
    private boolean assign(VoxelSet component, boolean untouched) {
        List<Integer> under = overlapping(component, shown::get);
        if (under.isEmpty()) {
            under = overlapping(
                            component,
                            at -> wanted.get(at).isEmpty() && shown.get(at).isEmpty()
                                    ? candidates.get(at).outline()
                                    : VoxelSet.EMPTY)
                    .stream()
                    .limit(1)
                    .toList();
        }
        if (under.isEmpty()
                || (under.size() == 1
                        && wanted.get(under.get(0)).size()
                                >= Math.max(
                                        1,
                                        shown.get(under.get(0)).components(grid).size()))) {
            return false;
        }
        int largest = under.get(0);
        VoxelSet rest = component;
        for (int other : under.subList(1, under.size())) {
            wanted.get(other).add(component.and(shown.get(other)));
            rest = rest.without(shown.get(other));
            if (!untouched) {
                merge(other, largest);
            }
        }
        wanted.get(largest).add(rest);
        return true;
    }

    /** The largest overlap first. */
    private List<Integer> overlapping(VoxelSet component, IntFunction<VoxelSet> voxelsOf) {
        return IntStream.range(0, candidates.size())
                .filter(at -> !voxelsOf.apply(at).and(component).isEmpty())
                .boxed()
                .sorted(Comparator.comparingInt(
                        at -> -voxelsOf.apply(at).and(component).size()))
                .toList();
    }

    private void merge(int part, int whole) {
        DecidedLesions now = new DecidedLesions(candidates);
        LesionCandidate lead = now.leadOf(part);
        if (!lead.equals(now.leadOf(whole))) {
            decide(
                    candidates.indexOf(lead),
                    made -> made.withPartOf(
                            author.decides(candidates.get(whole).extent().body())));
        }
    }

    private void redraw(int at) {
        VoxelSet outline = VoxelSet.of(wanted.get(at).stream().flatMapToInt(VoxelSet::voxels));
        if (outline.equals(shown.get(at))) {
            return;
        }
        if (outline.isEmpty()) {
            decide(at, made -> made.withLesion(author.decides(false)));
            return;
        }
        boolean asFound = outline.equals(candidates.get(at).extent().now());
        decide(at, made -> made.withOutline(asFound ? null : author.decides(outline)));
        if (shown.get(at).isEmpty()) {
            decide(
                    at,
                    made -> made.withLesion(author.decides(true, made.lesion()))
                            .withPartOf(null)
                            .withStatus(
                                    Decided.valueOf(made.status()) == ChangeStatus.RESOLVED ? null : made.status()));
        }
    }

    /** The parts of an erased lesion that the reader has kept must not go with it, nor may it come back with the erased ones. */
    private void releasePartsOfLostLesions() {
        for (int at = 0; at < candidates.size(); at++) {
            boolean kept = !wanted.get(at).isEmpty();
            DecidedLesions now = new DecidedLesions(candidates);
            VoxelSet counted =
                    now.lesionOf(at).map(lesion -> lesion.extent().now()).orElse(VoxelSet.EMPTY);
            if (kept && counted.isEmpty()) {
                decide(
                        at,
                        made -> made.withPartOf(null).withStatus(null).withLesion(author.decides(true, made.lesion())));
            } else if (!kept
                    && !counted.and(candidates.get(at).outline()).isEmpty()
                    && candidates.get(at).decisions().partOf() != null) {
                decide(at, made -> made.withLesion(author.decides(false)));
            }
        }
    }

    private void decide(int at, UnaryOperator<LesionDecisions> change) {
        candidates.set(
                at, candidates.get(at).with(change.apply(candidates.get(at).decisions())));
    }
}
