package org.lesionnode.inference;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;

/** The boundary to the GPU's driver. */
interface Gpu {
    void prepare(OrtSession.SessionOptions options) throws OrtException;

    void prepare(OrtSession.RunOptions options) throws OrtException;
}
