package org.lesionnode.lesion;

import java.util.List;

/**
 * What made a set of findings.
 *
 * @param fingerprint a digest of the models and of every setting that can change a voxel
 * @param sequences the images that the networks saw, such as FLAIR and T1
 * @param missedLesions what the pack is measured to miss on such a scan, in sentences; empty if that is unknown
 * @param missedChanges the same for a comparison
 *
 */
public record Provenance(
        String modelName,
        String modelVersion,
        String fingerprint,
        List<String> sequences,
        String missedLesions,
        String missedChanges) {
    public static final String ALGORITHM_NAME = "lesion-node";
    public static final String ALGORITHM_VERSION = Build.VERSION;

    public Provenance {
        sequences = List.copyOf(sequences);
    }

    @Deprecated
    public Provenance(String modelName, String modelVersion, String fingerprint, List<String> sequences) {
        this(modelName, modelVersion, fingerprint, sequences, "", "");
    }
}
