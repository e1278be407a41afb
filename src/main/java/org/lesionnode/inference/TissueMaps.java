package org.lesionnode.inference;

import org.lesionnode.Internal;
import org.lesionnode.volume.Volume;

/** The probabilities of the regions by which lesions are located, on one grid in MNI space. */
@Internal
public record TissueMaps(Volume lateralVentricles, Volume cortex, Volume infratentorial) {
    static final int COUNT = 3;
}
