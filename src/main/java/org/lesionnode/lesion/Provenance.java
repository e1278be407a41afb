package org.lesionnode.lesion;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/**
 * What made a set of findings.
 *
 * @param fingerprint a digest of the models and of every setting that can change a voxel
 * @param sequences the images that the networks saw, such as FLAIR and T1
 * @param missedLesions what the pack is measured to miss on such a scan, in sentences; empty if that is unknown
 * @param missedChanges the same for a comparison
 * @param review absent unless a person has checked the findings
 */
public record Provenance(
        String modelName,
        String modelVersion,
        String fingerprint,
        List<String> sequences,
        String missedLesions,
        String missedChanges,
        @Nullable Review review) {
    public static final String ALGORITHM_NAME = "lesion-node";
    public static final String ALGORITHM_VERSION = Build.VERSION;

    /** What a reader made of the model's lesions. The first three counts are of the model's, the others of the reader's. */
    @Internal
    public record Review(
            String id,
            String reader,
            boolean corrected,
            int modelLesions,
            int rejected,
            int redrawn,
            int added,
            int relabelled) {}

    public Provenance {
        sequences = List.copyOf(sequences);
    }

    @Deprecated
    public Provenance(String modelName, String modelVersion, String fingerprint, List<String> sequences) {
        this(modelName, modelVersion, fingerprint, sequences, "", "", null);
    }

    @Internal
    public Provenance reviewed(Review by) {
        return new Provenance(modelName, modelVersion, fingerprint, sequences, missedLesions, missedChanges, by);
    }
}
