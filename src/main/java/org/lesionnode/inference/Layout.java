package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import org.lesionnode.volume.Volume;

/** How a volume is cut up for a network, and the network's answers put together again. */
interface Layout {
    /** The threshold is the pack's, for a fusion that needs masks. */
    Volume predict(LoadedNetwork network, NetworkInput input, double threshold) throws OrtException;

    /** Shows when a pack is loaded, rather than with the first patient, that a network fits its manifest. */
    void tryOut(LoadedNetwork network, InputSpec spec) throws OrtException;
}
