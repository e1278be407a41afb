package org.lesionnode.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.analysis.StageListener;
import org.lesionnode.analysis.Visit;
import org.lesionnode.dicom.file.Uids;
import org.lesionnode.dicom.result.Sources;
import org.lesionnode.dicom.selection.Candidate;
import org.lesionnode.dicom.selection.Contrast;
import org.lesionnode.dicom.series.Instance;
import org.lesionnode.dicom.series.Protocol;
import org.lesionnode.dicom.series.Stack;
import org.lesionnode.lesion.QualityCheck;
import org.lesionnode.lesion.SeriesReference;
import org.lesionnode.report.content.Subject;
import org.lesionnode.result.Inputs;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The FLAIR to analyse, and the T1 and T2 that go with it, if any. */
public final class ChosenSeries {
    private final Candidate flair;
    private final @Nullable Candidate t1;
    private final @Nullable Candidate t2;
    private final List<String> studyWarnings;
    private final List<Candidate> fallbacks;

    ChosenSeries(
            Candidate flair,
            @Nullable Candidate t1,
            @Nullable Candidate t2,
            List<String> studyWarnings,
            List<Candidate> fallbacks) {
        this.fallbacks = fallbacks;
        this.flair = flair;
        this.t1 = t1;
        this.t2 = t2;
        this.studyWarnings = List.copyOf(studyWarnings);
    }

    /**
     * Series that the user has named, each alone in its folder.
     *
     * @return empty unless all are of one study, since results can join only one
     */
    public static Optional<ChosenSeries> named(Path flair, @Nullable Path t1, @Nullable Path t2) {
        ChosenSeries named = new ChosenSeries(
                Candidate.named(Images.seriesIn(flair), Contrast.FLAIR),
                t1 == null ? null : Candidate.named(Images.firstEchoIn(t1), Contrast.T1),
                t2 == null ? null : Candidate.named(Images.seriesIn(t2), Contrast.T2),
                List.of(),
                List.of());
        return named.instances().stream().map(Instance::studyUid).distinct().count() == 1
                ? Optional.of(named)
                : Optional.empty();
    }

    /**
     * Reads the pixels. Each volume has x along columns, y along rows and z along the slices.
     *
     * @throws UnusableInputException when a file's pixels cannot be decoded
     */
    public Visit visit() {
        return new Visit(
                flair.stack().read(),
                t1 == null ? null : t1.stack().read(),
                t2 == null ? null : t2.stack().read(),
                hasUni(),
                false);
    }

    /**
     * Runs an analysis. If it refuses the FLAIR, the next best is tried; a T1 or T2 that cannot be decoded is left out.
     * Either gives a warning.
     *
     * @throws UnusableInputException the best FLAIR's refusal, when no FLAIR can be used
     */
    @Internal
    public <T> T withFallback(StageListener stages, BiFunction<ChosenSeries, Visit, T> analysis) {
        try {
            Map.Entry<ChosenSeries, Visit> decoded = stages.run("conversion", this::decoded);
            return analysis.apply(decoded.getKey(), decoded.getValue());
        } catch (UnusableInputException refusal) {
            if (fallbacks.isEmpty()) {
                throw refusal;
            }
            try {
                return new ChosenSeries(fallbacks.get(0), t1, t2, studyWarnings, fallbacks.subList(1, fallbacks.size()))
                        .withWarnings(List.of(notUsed(flair, refusal)))
                        .withFallback(stages, analysis);
            } catch (UnusableInputException next) {
                refusal.addSuppressed(next);
                throw refusal;
            }
        }
    }

    private Map.Entry<ChosenSeries, Visit> decoded() {
        Volume flairPixels = flair.stack().read();
        List<String> warnings = new ArrayList<>(studyWarnings);
        Volume t1Pixels = pixelsOf(t1, warnings);
        Volume t2Pixels = pixelsOf(t2, warnings);
        ChosenSeries used = new ChosenSeries(
                flair, t1Pixels == null ? null : t1, t2Pixels == null ? null : t2, warnings, List.of());
        return Map.entry(used, new Visit(flairPixels, t1Pixels, t2Pixels, used.hasUni(), false));
    }

    private static @Nullable Volume pixelsOf(@Nullable Candidate companion, List<String> warnings) {
        try {
            return companion == null ? null : companion.stack().read();
        } catch (UnusableInputException undecodable) {
            warnings.add(notUsed(Objects.requireNonNull(companion), undecodable));
            return null;
        }
    }

    private static String notUsed(Candidate series, UnusableInputException cause) {
        return "The " + series.title() + " was not used. " + cause.getMessage() + ".";
    }

    private boolean hasUni() {
        return t1 != null && t1.keywords().isUni();
    }

    /** The chosen files, and those of the FLAIRs that {@link #withFallback} may need. */
    @Internal
    public List<Path> filesWithFallbacks() {
        return Stream.concat(all(), fallbacks.stream())
                .flatMap(each -> each.stack().instances().stream())
                .map(Instance::file)
                .distinct()
                .toList();
    }

    /** Those of the warnings that the chosen files alone do not give. */
    @Internal
    public List<String> studyWarnings() {
        return studyWarnings;
    }

    /** The files of the FLAIR, then those of the T1 and the T2. */
    public List<Path> files() {
        return instances().stream().map(Instance::file).toList();
    }

    /** A line for each chosen series, safe to log. */
    public List<String> reasons() {
        return all().map(chosen ->
                        chosen.title() + ": " + chosen.classification().reason())
                .toList();
    }

    /** Reasons for doubt that lie in the input. The SR shows them beside the analysis' own. */
    public List<String> warnings() {
        return Stream.concat(studyWarnings.stream(), all().flatMap(chosen -> chosen.warnings().stream()))
                .distinct()
                .toList();
    }

    /** The same for the same chosen images, whatever else the study gains: a late series need not mean new work. */
    public String fingerprint() {
        return Uids.of(instances().stream().map(Instance::uid).toList());
    }

    @Internal
    public String flairFingerprint() {
        return fingerprintOf(flair.stack());
    }

    /** The chosen FLAIR or one of its fallbacks, by {@link #flairFingerprint}. */
    @Internal
    public Optional<Stack> flairWith(String fingerprint) {
        return Stream.concat(Stream.of(flair), fallbacks.stream())
                .map(Candidate::stack)
                .filter(stack -> fingerprintOf(stack).equals(fingerprint))
                .findFirst();
    }

    private static String fingerprintOf(Stack stack) {
        return Uids.of(stack.slices().stream()
                .map(slice -> slice.instance().uid() + " " + slice.frameNumber())
                .toList());
    }

    /** The checks that only headers can answer. */
    List<QualityCheck> checks() {
        return Stream.ofNullable(t1).map(Candidate::contrastCheck).toList();
    }

    Protocol flairProtocol() {
        return flair.series().protocol();
    }

    Subject subject() {
        return Subjects.of(
                Examination.read(flair.stack().instances().get(0).file()),
                flair.series().protocol());
    }

    @Internal
    public Inputs.InputImages images() {
        Path file = flair.stack().instances().get(0).file();
        String date = Examination.read(file).date();
        return sources()
                .images(
                        date.isEmpty() ? null : date,
                        all().map(each -> new Inputs.InputSeries(
                                        each.classification().contrast().name(),
                                        each.title(),
                                        each.series().uid()))
                                .toList(),
                        PatientAge.yearsIn(file));
    }

    @Internal
    public SeriesReference flairReference() {
        return sources().flairReference();
    }

    Sources sources() {
        return new Sources(
                flair.stack(), instances(), all().map(Candidate::title).toList(), warnings(), fingerprint());
    }

    /** The same choice, with these warnings too: those of a whole study, for a worker that has only the chosen files. */
    public ChosenSeries withWarnings(List<String> more) {
        return new ChosenSeries(
                flair,
                t1,
                t2,
                Stream.concat(studyWarnings.stream(), more.stream()).toList(),
                fallbacks);
    }

    private List<Instance> instances() {
        return all().flatMap(chosen -> chosen.stack().instances().stream()).toList();
    }

    private Stream<Candidate> all() {
        return Stream.of(flair, t1, t2).flatMap(Stream::ofNullable);
    }
}
