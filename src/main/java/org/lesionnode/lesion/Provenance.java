package org.lesionnode.lesion;

import java.util.List;

/**
 * What made a set of findings.
 *
 * @param fingerprint a digest of the models and of every setting that can change a voxel
 * @param sequences the images that the networks saw, such as FLAIR and T1
 */
public record Provenance(String modelName, String modelVersion, String fingerprint, List<String> sequences) {
    public static final String ALGORITHM_NAME = "lesion-node";
    public static final String ALGORITHM_VERSION = Build.VERSION;

    public Provenance {
        sequences = List.copyOf(sequences);
    }
}
