package org.lesionnode.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.lesionnode.anatomy.Region;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Locator;
import org.lesionnode.lesion.Provenance;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/**
 * {@link FollowUp} for a {@link Phantom}. A threshold stands in for the networks and the phantom's own regions for the
 * atlas. The locations, the corrections, the visit's record and the comparison are the real ones.
 */
public final class ThresholdPipeline implements CorrectablePipeline {
    public static final String PACK = "threshold";

    private static final AnalysisPool THREADS = new AnalysisPool(2);
    private static final double FOUND = (Phantom.BRIGHT_LESION + Phantom.FAINT_LESION) / 2 / Phantom.WHITE;
    private static final double SUSPECTED = 1.5;
    private static final double DARK_ON_T1 = 1.2 * Phantom.DARK_ON_T1 / Phantom.WHITE;

    /** The fingerprint follows from it. */
    public volatile String packVersion = "1";

    /** Runs before each analysis of a study, which it may block or fail. */
    public volatile Consumer<Visit> beforeAnalysing = visit -> {};

    /** Runs before each comparison, with the later visit's record. */
    public volatile Consumer<VisitRecord> beforeComparing = current -> {};

    /** Whether a faint spot is a possible lesion, as with a pack that has a calibration. */
    public volatile boolean listsPossibleLesions;

    private final AtomicInteger analyses = new AtomicInteger();

    /** Those that have begun, the failed and the blocked among them. */
    public int analyses() {
        return analyses.get();
    }

    @Override
    public Examined examine(Visit visit, StageListener listener) {
        return examine(visit, List.of(), listener).examined();
    }

    @Override
    public WithOutlines examine(Visit visit, List<Blob> outlines, StageListener listener) {
        analyses.incrementAndGet();
        beforeAnalysing.accept(visit);
        Examined examined = listener.run("threshold", () -> THREADS.run(() -> analysed(visit, packVersion)));
        return new WithOutlines(
                examined,
                outlines.stream().map(examined.record().locator().orElseThrow()).toList());
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
        beforeComparing.accept(current);
        var comparison = new LongitudinalComparison(Change.byRules(FollowUp.DEFAULT_ALPHA), THREADS, listener);
        if (prior.decisions().signed() || prior.fingerprint().equals(current.fingerprint())) {
            return comparison.compare(prior, current, List.of());
        }
        VisitRecord again = analysed(prior.asVisit(), packVersion).record();
        String warning = again.fingerprint().equals(current.fingerprint())
                ? "The earlier visit was analysed again with the current model: its own figures may differ from"
                        + " those in its report."
                : "The two visits were analysed by different models.";
        return comparison.compare(prior.analysedAgainAs(again), current, List.of(warning));
    }

    private Examined analysed(Visit visit, String version) {
        Grid grid = visit.flair().grid();
        if (median(visit.flair(), Region.CORTEX) < median(visit.flair(), Region.WHITE_MATTER)) {
            throw new UnusableInputException("The FLAIR has the contrast of a T1");
        }
        var brain = new ScannedBrain(
                scaled(visit.flair()),
                visit.t1() == null ? null : scaled(visit.t1()),
                Volume.of(grid, at -> List.of(Region.values()).indexOf(Phantom.regionOf(at))),
                Affine.IDENTITY,
                Affine.translation(grid.centre()));
        Volume percent = probabilityPercent(visit);
        var locator = new Locator(brain.anatomy(), Affine.IDENTITY);
        String fingerprint = PACK + "-" + version;
        List<String> sequences = visit.t1() == null ? List.of("FLAIR") : List.of("FLAIR", "T1");
        var findings = new Findings(
                grid,
                locator.locate(Blob.allIn(percent.above(50))),
                new Provenance(PACK, version, fingerprint, sequences),
                List.of(),
                List.of(),
                listsPossibleLesions
                        ? locator.locate(Blob.allIn(
                                percent.above(10).and(percent.above(50).not())))
                        : List.of());

        var record = new VisitRecord(
                new VisitLabel(Integer.toHexString(Arrays.hashCode(brain.flair().values())), null),
                fingerprint,
                grid,
                findings.lesions(),
                new VisitRecord.StoredImages(brain, percent, null, false, PACK),
                null,
                LastingDecisions.NONE);
        return new Examined(findings, record);
    }

    private static Volume probabilityPercent(Visit visit) {
        Volume flair = visit.flair();
        Volume t1 = visit.t1();
        double white = median(flair, Region.WHITE_MATTER);
        double dark = t1 == null ? 0 : DARK_ON_T1 * median(t1, Region.WHITE_MATTER);
        return Volume.of(flair.grid(), at -> {
            double brightness = flair.get(at) / white;
            if (brightness < SUSPECTED) {
                return 0;
            }
            return brightness > FOUND || (t1 != null && t1.get(at) < dark) ? 100 : 30;
        });
    }

    private static Volume scaled(Volume image) {
        double scale = ScannedBrain.MEDIAN / median(image, Region.CORTEX);
        return Volume.of(image.grid(), at -> Math.round(image.get(at) * scale));
    }

    private static double median(Volume image, Region region) {
        double[] values = IntStream.range(0, image.grid().voxelCount())
                .filter(at -> Phantom.regionOf(at) == region)
                .mapToDouble(image::get)
                .sorted()
                .toArray();
        return values[values.length / 2];
    }
}
