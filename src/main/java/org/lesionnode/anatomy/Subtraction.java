package org.lesionnode.anatomy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.intensity.DifferenceNoise;
import org.lesionnode.anatomy.intensity.HistogramMatching;
import org.lesionnode.anatomy.intensity.ResolutionMatching;
import org.lesionnode.registration.ResidualShift;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LocalMean;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Morphology;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Volume;

/** Two visits' FLAIRs in the halfway space, matched until noise and true change are all that parts them. */
public final class Subtraction {
    private static final double FINE_MM = 1;
    /** What varies slowly is worked out at this spacing. */
    private static final double COARSE_MM = 2;

    private static final double BIAS_FIELD_SIGMA_MM = 10;
    private static final double DARKEST_TISSUE = 0.5;
    /** No two scans agree better. An image and its own copy do. */
    private static final double LEAST_DEVIATION = 0.01;

    private final BrainPair pair;
    private final ResidualShift shift;
    private final Mask shared;
    private final Volume earlier;
    private final Volume later;
    private final Volume whiteLevel;
    private final Spread relative;
    private final DifferenceNoise noise;
    private final Map<VisitOfPair, HalfwayDifference> seenFrom = new ConcurrentHashMap<>();

    public Subtraction(BrainPair pair) {
        this.pair = pair;
        Grid coarse = pair.grid(COARSE_MM);
        Grid fine = halved(coarse);
        Volume first = pair.earlier().flair();
        Volume second = pair.later().flair();
        Mask inBoth = Resampling.nearest(first, coarse)
                .above(0)
                .and(Resampling.nearest(second, coarse).above(0));
        // At the outline a voxel is only partly brain, and a thick slice's reaches further in.
        shared = Morphology.erode(inBoth, pair.hasThickSlices() ? 2 : 1);
        Mask white = whiteOn(coarse, pair.earlier())
                .and(whiteOn(coarse, pair.later()))
                .and(shared);

        List<Volume> rough = List.of(Resampling.smooth(first, coarse), Resampling.smooth(second, coarse));
        Volume biasField = biasField(rough);
        rough = biasCorrected(rough, biasField);
        shift = ResidualShift.between(rough.get(0), rough.get(1), shared);
        List<Volume> images = shift.meet(first, second, doubled(Morphology.dilate(inBoth, 1), fine));
        int[] samples = Spread.sample(doubled(shared, fine));
        images = ResolutionMatching.matched(images.get(0), images.get(1), samples);
        images = biasCorrected(images, Resampling.linear(biasField, fine));
        images = HistogramMatching.matched(images.get(0), images.get(1), samples);
        rough = images.stream()
                .map(image -> Resampling.shrink(image, COARSE_MM))
                .toList();
        images = biasCorrected(images, Resampling.linear(biasField(rough), fine));
        earlier = images.get(0);
        later = images.get(1);

        int[] normal = Spread.sample(doubled(white, fine));
        Spread delta = Spread.of(normal, at -> Difference.relative(later.get(at), earlier.get(at)));
        relative = new Spread(delta.centre(), Math.max(LEAST_DEVIATION, delta.deviation()));
        noise = new DifferenceNoise(earlier, later, normal, shared);
        whiteLevel = LocalMean.robust(mean(rough), white, BIAS_FIELD_SIGMA_MM);
    }

    /** The difference as the later visit's voxels see it: what is brighter there has appeared. */
    public Difference atLater() {
        return at(VisitOfPair.LATER);
    }

    /** The difference as the earlier visit's voxels see it: what is brighter there has disappeared. */
    public Difference atEarlier() {
        return at(VisitOfPair.EARLIER);
    }

    @Internal
    public HalfwayDifference halfway(VisitOfPair visit) {
        return seenFrom.computeIfAbsent(
                visit,
                key -> key == VisitOfPair.LATER
                        ? new HalfwayDifference(later, earlier, shared, noise.against(earlier))
                        : new HalfwayDifference(earlier, later, shared, noise.against(later)));
    }

    /** A map of the halfway space at one visit's voxels. It is zero where the visits are not compared. */
    @Internal
    public Volume at(VisitOfPair visit, Volume halfway) {
        return pulled(visit, List.of(halfway), comparedAt(placed(visit))).get(0);
    }

    /** The difference at one visit's voxels. */
    @Internal
    public Difference at(VisitOfPair visit) {
        return near(visit, voxel -> true);
    }

    /** The same for the wanted voxels alone, which is quicker. The others count as not compared. */
    @Internal
    public Difference near(VisitOfPair visit, IntPredicate wanted) {
        BrainPair.Placed placed = placed(visit);
        Mask all = comparedAt(placed);
        Mask compared = Mask.of(all.grid(), at -> all.get(at) && wanted.test(at));
        HalfwayDifference met = halfway(visit);
        List<Volume> seen = pulled(visit, List.of(met.here(), met.there(), met.noise(), whiteLevel), compared);
        return new Difference(
                placed.brain()::region,
                Mask.of(placed.brain().flair().grid(), compared::get),
                seen.get(0),
                seen.get(1),
                seen.get(2),
                seen.get(3),
                new Spread(visit.sign() * relative.centre(), relative.deviation()),
                pair.hasThickSlices());
    }

    /** How far the visits lie apart after the rigid registration, in the twentieth of the brain where that is most. */
    @Internal
    public double distortionMm() {
        return shift.percentileMm(shared, 95);
    }

    private BrainPair.Placed placed(VisitOfPair visit) {
        return visit == VisitOfPair.LATER ? pair.later() : pair.earlier();
    }

    private List<Volume> pulled(VisitOfPair visit, List<Volume> halfway, Mask wanted) {
        Grid grid = placed(visit).brain().flair().grid();
        return shift.back(halfway, wanted, visit.sign()).stream()
                .map(image -> new Volume(grid, image.values()))
                .toList();
    }

    /** At the later visit's voxels, in parts of grey matter's mean. */
    Volume laterLessEarlier() {
        return at(VisitOfPair.LATER, Volume.of(later.grid(), at -> later.get(at) - earlier.get(at)));
    }

    private Mask comparedAt(BrainPair.Placed visit) {
        return Resampling.nearest(shared.toVolume(), visit.flair().grid()).above(0);
    }

    /** The standard deviation of the relative difference in normal-appearing white matter. */
    public double whiteMatterDeviation() {
        return relative.deviation();
    }

    private static Grid halved(Grid coarse) {
        return Grid.upright(
                2 * coarse.nx(),
                2 * coarse.ny(),
                2 * coarse.nz(),
                FINE_MM,
                coarse.toWorld().apply(-0.25, -0.25, -0.25));
    }

    private static Mask doubled(Mask coarse, Grid fine) {
        boolean[] inside = new boolean[fine.voxelCount()];
        for (int z = 0, at = 0; z < fine.nz(); z++) {
            for (int y = 0; y < fine.ny(); y++) {
                for (int x = 0; x < fine.nx(); x++) {
                    inside[at++] = coarse.get(x / 2, y / 2, z / 2);
                }
            }
        }
        return new Mask(fine, inside);
    }

    private static Mask whiteOn(Grid grid, BrainPair.Placed visit) {
        return Resampling.mask(visit.brain().normalWhiteMatter().movedBy(visit.toHalfway()), grid);
    }

    // What the two bias fields have left between the visits.
    private Volume biasField(List<Volume> coarse) {
        Volume one = coarse.get(0);
        Volume other = coarse.get(1);
        Mask tissue =
                Mask.of(one.grid(), at -> shared.get(at) && Math.min(one.get(at), other.get(at)) > DARKEST_TISSUE);
        Volume ratio = Volume.of(one.grid(), at -> Difference.relative(other.get(at), one.get(at)));
        return LocalMean.robust(ratio, tissue, BIAS_FIELD_SIGMA_MM);
    }

    private static List<Volume> biasCorrected(List<Volume> images, Volume biasField) {
        Volume one = images.get(0);
        Volume other = images.get(1);
        return List.of(
                Volume.of(one.grid(), at -> one.get(at) * (1 + biasField.get(at) / 2)),
                Volume.of(one.grid(), at -> other.get(at) * (1 - biasField.get(at) / 2)));
    }

    private static Volume mean(List<Volume> both) {
        return Volume.of(
                both.get(0).grid(), at -> (both.get(0).get(at) + both.get(1).get(at)) / 2);
    }
}
