package org.lesionnode.analysis;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.AlignedHead;
import org.lesionnode.anatomy.LesionFilling;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.inference.Manifest;
import org.lesionnode.inference.ModelPack;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.Change;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.lesion.change.ChangeMethod;
import org.lesionnode.lesion.review.LastingDecisions;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The method of Schmidt et al. (2019), from a patient's visits to the change between them. */
public final class FollowUp implements Examiner, CorrectablePipeline, AutoCloseable {
    public static final double DEFAULT_ALPHA = 0.1;
    private static final int KEY_LENGTH = 12;

    private final Analysis analysis;
    private final AnalysisPool threads;
    private final @Nullable ModelPack changePack;
    private final ChangeMethod method;

    private FollowUp(AnalysisSettings settings, double alpha) {
        analysis = Analysis.open(settings);
        ChangeDecider decider = settings.changeDecider();
        changePack = decider instanceof ChangeDecider.JudgePack judge
                ? ModelPack.load(judge.folder(), Manifest.Target.CHANGE, analysis.engine())
                : null;
        if (changePack != null) {
            method = Change.byNetwork(changePack, alpha);
        } else {
            method = decider == ChangeDecider.BuiltInRule.PAPER ? Change.byPaper(alpha) : Change.byRules(alpha);
        }
        threads = new AnalysisPool(settings.threads());
    }

    /** Alpha is the share of normal white matter that counts as brighter, and as darker, than before. */
    public static FollowUp open(AnalysisSettings settings, double alpha) {
        if (!(alpha > 0 && alpha < 0.5)) {
            throw new UnusableInputException("Alpha must lie between 0 and 0.5");
        }
        return new FollowUp(settings, alpha);
    }

    /** That of every record which this examines. */
    public String fingerprint() {
        return analysis.fingerprint();
    }

    /** The record has no date, and a digest of the brain's FLAIR as its key. */
    @Override
    public Examined examine(Visit visit, StageListener listener) {
        return examine(visit, List.of(), listener).examined();
    }

    @Internal
    @Override
    public WithOutlines examine(Visit visit, List<Blob> outlines, StageListener listener) {
        Visit standardised = threads.run(visit::standardised);
        Segmentation found = analysis.segmentStandardised(standardised, listener);
        Located located = analysis.locate(found, listener);
        VisitRecord record =
                listener.run("visit record", () -> threads.run(() -> recordOf(found, located, standardised.mp2rage())));
        return new WithOutlines(
                new Examined(located.findings(), record, t1ToFlair(visit, found.head())),
                outlines.isEmpty() ? List.of() : analysis.locateOutlines(found, located, outlines, listener));
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
        LongitudinalComparison comparer = new LongitudinalComparison(method, threads, listener);
        try {
            if (prior.decisions().signed() || prior.fingerprint().equals(current.fingerprint())) {
                return comparer.compare(prior, current, List.of());
            }
            VisitRecord again = examine(prior.asVisit(), listener).record();
            String warning = again.fingerprint().equals(current.fingerprint())
                    ? "The earlier visit was analysed again with the current model: its own figures may differ from"
                            + " those in its report."
                    : "The two visits were analysed by different models.";
            return comparer.compare(prior.analysedAgainAs(again), current, List.of(warning));
        } catch (UnusableInputException unusable) {
            return new Compared.Refused("The visits could not be compared. " + unusable.getMessage() + ".");
        }
    }

    /**
     * Compares each of two or more visits, oldest first, with the next. Throws {@link UnusableInputException} if two are
     * not to be compared.
     */
    public Course compareAll(List<VisitRecord> visits, StageListener listener) {
        if (visits.size() < 2) {
            throw new UnusableInputException("A comparison needs at least two visits");
        }
        if (visits.stream().map(VisitRecord::fingerprint).distinct().count() > 1) {
            throw new UnusableInputException("The visits were analysed by different models");
        }
        return new LongitudinalComparison(method, threads, listener).compareAll(visits);
    }

    /** The visit's whole T1 with the lesions of a map on its FLAIR's grid filled; empty if the T1 was not used. */
    public Optional<Volume> filledT1(Visit visit, Examined examined, Mask lesions) {
        Volume t1 = visit.t1();
        Affine toFlair = examined.t1ToFlair();
        if (t1 == null || toFlair == null) {
            return Optional.empty();
        }
        ScannedBrain brain = examined.record().brain();
        Volume filled = threads.run(() -> LesionFilling.fill(t1.movedBy(toFlair), lesions, brain));
        return Optional.of(new Volume(t1.grid(), filled.values()));
    }

    private static @Nullable Affine t1ToFlair(Visit visit, AlignedHead head) {
        Affine toMni = head.t1ToMni(visit.t1());
        return toMni == null ? null : toMni.then(head.flairToMni().inverse());
    }

    private VisitRecord recordOf(Segmentation found, Located located, boolean mp2rage) {
        Findings findings = located.findings();
        ScannedBrain brain = ScannedBrain.of(found.flairGrid(), found.head(), found.brain(), located.anatomy());
        Volume flair = brain.flair();
        Volume probability = Resampling.linear(
                Objects.requireNonNull(found.prediction())
                        .mean()
                        .movedBy(brain.flairToMni().inverse()),
                flair.grid());
        Volume percent = Volume.of(flair.grid(), at -> flair.get(at) > 0 ? Math.rint(100 * probability.get(at)) : 0);
        return new VisitRecord(
                new VisitLabel(keyOf(flair), null),
                fingerprint(),
                findings.grid(),
                findings.lesions(),
                new VisitRecord.StoredImages(
                        brain,
                        percent,
                        ScannedBrain.t2Of(found.head(), found.brain()),
                        mp2rage,
                        findings.provenance().modelName()),
                null,
                LastingDecisions.NONE);
    }

    private static String keyOf(Volume flair) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * flair.values().length);
        bytes.asFloatBuffer().put(flair.values());
        return Digest.sha256(bytes.array()).substring(0, KEY_LENGTH);
    }

    /** As {@link Analysis#deviceInUse}. */
    public String deviceInUse() {
        return analysis.deviceInUse();
    }

    @Override
    public void close() {
        Stream.ofNullable(changePack).forEach(ModelPack::close);
        analysis.close();
        threads.close();
    }
}
