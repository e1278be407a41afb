package org.lesionnode.lesion.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
            shown.add(before.voxelsOf(at));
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
        outlines.candidates.addAll(added);
        added.forEach(each -> outlines.wanted.add(List.of(each.outline())));
        outlines.redraw();
        return List.copyOf(outlines.candidates);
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
                || (!untouched
                        && under.size() == 1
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

    /** One decision can call for another: the parts of an erased lesion that the reader has kept must not go with it. */
    private void redraw() {
        for (int pass = 0; pass <= 2 * candidates.size(); pass++) {
            DecidedLesions now = new DecidedLesions(candidates);
            List<Integer> wrong = IntStream.range(0, candidates.size())
                    .filter(at -> !now.voxelsOf(at).equals(wantedOf(at)))
                    .boxed()
                    .toList();
            if (wrong.isEmpty()) {
                return;
            }
            wrong.forEach(at -> redraw(at, now));
        }
        throw new IllegalStateException("No decisions give the reader's mask");
    }

    private void redraw(int at, DecidedLesions now) {
        VoxelSet outline = wantedOf(at);
        if (outline.isEmpty()) {
            decide(at, made -> made.withLesion(author.decides(false)));
            return;
        }
        // The analysis's own outline needs no decision, unless another outline lies over it.
        LesionDecisions earlier = candidates.get(at).decisions();
        boolean restores =
                outline.equals(candidates.get(at).extent().now()) && (earlier.outline() != null || !earlier.accepts());
        decide(at, made -> made.withOutline(restores ? null : author.decides(outline)));
        if (now.voxelsOf(at).isEmpty()) {
            boolean leadIsGone = now.isRejected(at)
                    || Decided.valueOf(now.leadOf(at).decisions().status()) == ChangeStatus.RESOLVED;
            decide(
                    at,
                    made -> made.withPartOf(leadIsGone ? null : made.partOf())
                            .withStatus(
                                    Decided.valueOf(made.status()) == ChangeStatus.RESOLVED ? null : made.status()));
        }
        if (restores || earlier.rejects()) {
            decide(at, made -> made.withLesion(author.decides(true, made.lesion())));
        }
    }

    private VoxelSet wantedOf(int at) {
        return VoxelSet.of(wanted.get(at).stream().flatMapToInt(VoxelSet::voxels));
    }

    private void decide(int at, UnaryOperator<LesionDecisions> change) {
        candidates.set(
                at, candidates.get(at).with(change.apply(candidates.get(at).decisions())));
    }
}
