package org.lesionnode.analysis;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.lesionnode.anatomy.ScannedBrain;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.VisitLabel;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Volume;

/** The method of Schmidt et al. (2019), from a patient's visits to the change between them. */
public final class FollowUp implements Examiner, AutoCloseable {
    public static final double DEFAULT_ALPHA = 0.1;
    private static final int KEY_LENGTH = 12;

    private final Analysis analysis;
    private final Threads threads;

    private FollowUp(AnalysisSettings settings) {
        analysis = Analysis.open(settings);
        threads = new Threads(settings.threads());
    }

    /** @param alpha the share of normal white matter that counts as brighter, and as darker, than before */
    public static FollowUp open(AnalysisSettings settings, double alpha) {
        if (!(alpha > 0 && alpha < 0.5)) {
            throw new UnusableInputException("Alpha must lie between 0 and 0.5");
        }
        return new FollowUp(settings);
    }

    /** The record has no date, and a digest of the brain's FLAIR as its key. */
    @Override
    public Examined examine(Visit visit, StageListener listener) {
        Segmentation found = analysis.segment(visit, listener);
        Located located = analysis.locate(found, listener);
        return new Examined(
                located.findings(), listener.run("visit record", () -> threads.run(() -> recordOf(found, located))));
    }

    @Override
    public Compared compare(VisitRecord prior, VisitRecord current, StageListener listener) {
        return new Compared.Refused("This version cannot compare visits yet.");
    }

    private static VisitRecord recordOf(Segmentation found, Located located) {
        Findings findings = located.findings();
        ScannedBrain brain = ScannedBrain.of(found.flairGrid(), found.head(), found.brain(), located.anatomy());
        Volume flair = brain.flair();
        Volume probability = Resampling.linear(
                Objects.requireNonNull(found.prediction())
                        .mean()
                        .movedBy(brain.flairToMni().inverse()),
                flair.grid());
        Volume belief = Volume.of(flair.grid(), at -> flair.get(at) > 0 ? Math.rint(100 * probability.get(at)) : 0);
        return new VisitRecord(
                new VisitLabel(keyOf(flair), null),
                findings.provenance().fingerprint(),
                findings.grid(),
                findings.lesions(),
                new VisitRecord.Images(brain, belief),
                null);
    }

    private static String keyOf(Volume flair) {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * flair.values().length);
        bytes.asFloatBuffer().put(flair.values());
        return Digest.sha256(bytes.array()).substring(0, KEY_LENGTH);
    }

    @Override
    public void close() {
        analysis.close();
        threads.close();
    }
}
