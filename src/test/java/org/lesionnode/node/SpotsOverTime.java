package org.lesionnode.node;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.lesionnode.analysis.Compared;
import org.lesionnode.analysis.CorrectablePipeline;
import org.lesionnode.analysis.Examined;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.anatomy.MatchedFlairs;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Lesion;
import org.lesionnode.lesion.TrackedLesion;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.VisitTotals;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/** An examiner that takes no time: a bright spot is new unless the prior has one in its place. */
final class SpotsOverTime implements CorrectablePipeline {
    private final BrightSpots spots;

    /** Runs first in each comparison. What it returns, if anything, stands for the comparison. */
    volatile Supplier<Compared> instead = () -> null;

    /** Runs before each analysis. */
    volatile Consumer<Visit> beforeExamining = visit -> {};

    SpotsOverTime(BrightSpots spots) {
        this.spots = spots;
    }

    @Override
    public Examined examine(Visit visit, StageListener listener) {
        beforeExamining.accept(visit);
        Findings findings = spots.analyse(visit, listener);
        return new Examined(findings, VisitRecord.withoutImages(new VisitLabel("unlabelled", null), findings));
    }

    @Override
    public WithOutlines examine(Visit visit, List<Blob> outlines, StageListener listener) {
        return new WithOutlines(examine(visit, listener), BrightSpots.located(outlines));
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
        return Optional.ofNullable(instead.get())
                .orElseGet(() -> listener.run(
                        "comparison",
                        () -> new Compared.Done(change(prior, current), current, imagesOf(prior, current))));
    }

    private static MatchedFlairs imagesOf(VisitRecord prior, VisitRecord current) {
        Volume then = maskOf(prior, current.grid()).toVolume();
        Volume now = maskOf(current, current.grid()).toVolume();
        return new MatchedFlairs(now, then, Volume.of(now.grid(), at -> now.get(at) - then.get(at)));
    }

    private static Change change(VisitRecord prior, VisitRecord current) {
        Mask before = maskOf(prior, current.grid());
        Mask appeared = maskOf(current, current.grid()).and(before.not());
        List<TrackedLesion> tracked = current.lesions().stream()
                .map(lesion ->
                        tracked(lesion, current, appeared.get(lesion.blob().markerVoxel())))
                .sorted(Comparator.comparing(TrackedLesion::status))
                .toList();
        List<VisitTotals> history =
                List.of(totals(prior, 0), totals(current, Blob.allIn(appeared).size()));
        return new Change(Mask.of(current.grid(), at -> false), appeared, tracked, history, 0.1, List.of());
    }

    private static TrackedLesion tracked(Lesion lesion, VisitRecord visit, boolean isNew) {
        return new TrackedLesion(
                new TrackingId(visit.label().key(), lesion.number()),
                List.of(),
                List.of(lesion.number()),
                List.of(lesion.blob()),
                lesion.location(),
                lesion.side(),
                0,
                isNew ? 0 : lesion.volumeMm3(),
                isNew ? lesion.volumeMm3() : 0);
    }

    private static VisitTotals totals(VisitRecord visit, int newCount) {
        int count = visit.lesions().size();
        double volume = maskOf(visit, visit.grid()).volumeMm3();
        return new VisitTotals(
                visit.label(), count, volume, count, volume, newCount, 0, 0, newCount * volume / count, 0);
    }

    private static Mask maskOf(VisitRecord visit, Grid grid) {
        return Mask.ofVoxels(
                grid,
                visit.lesions().stream().flatMapToInt(lesion -> lesion.blob().voxels()));
    }
}
