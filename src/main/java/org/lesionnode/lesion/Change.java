package org.lesionnode.lesion;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.lesionnode.Internal;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.lesion.change.ChangeJudge;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.lesion.change.ExtendedRule;
import org.lesionnode.lesion.change.SchmidtRule;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * All that a comparison of two visits found, on the current FLAIR's own grid. Its volumes are the comparison's: they
 * come from both visits' maps after each has been completed by the other, so they exceed the visits' own.
 *
 * @param lesions by status, then largest first
 * @param history every visit so far, oldest first; the last two are the ones compared
 * @param warnings reasons for doubt, in plain sentences; every report shows them
 * @param numbers what reports call each lesion, the same at every visit; without one, it goes by the visit's own
 * @param possible spots that may be new, but are too small or too faint to count
 */
public record Change(
        Mask disappeared,
        Mask appeared,
        List<TrackedLesion> lesions,
        List<VisitTotals> history,
        double alpha,
        List<String> warnings,
        Map<TrackingId, Integer> numbers,
        List<Blob> possible,
        ChangeAssessment assessment) {
    /** A smaller change does not count: 15 microlitres are a ball of 3 mm. */
    public static final double SMALLEST_MM3 = 15;

    private static final double SMALLEST_COUNTED_MM3 = SMALLEST_MM3 - 1e-3;

    public static final int DISAPPEARED = 1;
    public static final int AT_BOTH_VISITS = 2;
    public static final int APPEARED = 3;

    public Change {
        lesions = List.copyOf(lesions);
        history = List.copyOf(history);
        warnings = List.copyOf(warnings);
        numbers = Map.copyOf(numbers);
        possible = List.copyOf(possible);
        if (history.size() < 2 || !disappeared.grid().equals(appeared.grid())) {
            throw new IllegalArgumentException("A change needs two visits and one grid");
        }
    }

    @Deprecated
    public Change(
            Mask disappeared,
            Mask appeared,
            List<TrackedLesion> lesions,
            List<VisitTotals> history,
            double alpha,
            List<String> warnings) {
        this(disappeared, appeared, lesions, history, alpha, warnings, Map.of(), List.of());
    }

    @Deprecated
    public Change(
            Mask disappeared,
            Mask appeared,
            List<TrackedLesion> lesions,
            List<VisitTotals> history,
            double alpha,
            List<String> warnings,
            Map<TrackingId, Integer> numbers,
            List<Blob> possible) {
        this(disappeared, appeared, lesions, history, alpha, warnings, numbers, possible, ChangeAssessment.NONE);
    }

    @Internal
    public static ChangeMethod byPaper(double alpha) {
        return new SchmidtRule(alpha, SMALLEST_COUNTED_MM3);
    }

    @Internal
    public static ChangeMethod byRules(double alpha) {
        return new ExtendedRule(alpha, SMALLEST_COUNTED_MM3);
    }

    @Internal
    public static ChangeMethod byNetwork(ModelPack pack, double alpha) {
        return new ChangeJudge(pack, alpha, SMALLEST_COUNTED_MM3);
    }

    /** Whether so much change counts. It allows for a voxel size that a file has rounded. */
    public static boolean counts(double volumeMm3) {
        return volumeMm3 >= SMALLEST_COUNTED_MM3;
    }

    public Grid grid() {
        return appeared.grid();
    }

    public VisitTotals prior() {
        return history.get(history.size() - 2);
    }

    public VisitTotals current() {
        return history.get(history.size() - 1);
    }

    public List<TrackedLesion> with(ChangeStatus status) {
        return lesions.stream().filter(lesion -> lesion.status() == status).toList();
    }

    /** The tracked lesion that one of the current visit's own lesions belongs to. Each belongs to one. */
    public Optional<TrackedLesion> of(Lesion own) {
        return lesions.stream()
                .filter(lesion -> lesion.lesionNumbers().contains(own.number()))
                .findFirst();
    }

    public int countThen() {
        return lesions.size() - with(ChangeStatus.NEW).size();
    }

    public int countNow() {
        return lesions.size() - with(ChangeStatus.RESOLVED).size();
    }

    public double volumeThenMm3() {
        return sum(TrackedLesion::volumeThenMm3);
    }

    public double volumeNowMm3() {
        return sum(TrackedLesion::volumeNowMm3);
    }

    public double disappearedMm3() {
        return sum(TrackedLesion::disappearedMm3);
    }

    public double keptMm3() {
        return sum(TrackedLesion::keptMm3);
    }

    public double appearedMm3() {
        return sum(TrackedLesion::appearedMm3);
    }

    public double volumeMm3(ChangeSegment segment) {
        return voxelsOf(segment).count() * grid().voxelVolumeMm3();
    }

    public Mask mask(ChangeSegment segment) {
        return Mask.ofVoxels(grid(), voxelsOf(segment));
    }

    /** The lesion change labels of Schmidt et al. (2019, Table 4). */
    public Volume labels() {
        Volume labels = Volume.zeros(grid());
        lesions.stream()
                .flatMapToInt(TrackedLesion::voxels)
                .forEach(at -> labels.values()[at] =
                        appeared.get(at) ? APPEARED : disappeared.get(at) ? DISAPPEARED : AT_BOTH_VISITS);
        return labels;
    }

    public IntStream voxelsOf(ChangeSegment segment) {
        return lesions.stream().flatMapToInt(lesion -> lesion.voxels().filter(at -> segmentOf(lesion, at) == segment));
    }

    private ChangeSegment segmentOf(TrackedLesion lesion, int voxel) {
        if (appeared.get(voxel)) {
            return lesion.status() == ChangeStatus.NEW ? ChangeSegment.NEW : ChangeSegment.ENLARGED;
        }
        return disappeared.get(voxel) ? ChangeSegment.GONE : ChangeSegment.STABLE;
    }

    private double sum(ToDoubleFunction<TrackedLesion> volume) {
        return lesions.stream().mapToDouble(volume).sum();
    }
}
