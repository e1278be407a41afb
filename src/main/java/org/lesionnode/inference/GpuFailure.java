package org.lesionnode.inference;

import ai.onnxruntime.OrtException;

/** The GPU that was asked for does not work. The images are not at fault, so a later attempt may succeed. */
final class GpuFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    GpuFailure(int gpu, OrtException cause) {
        super("GPU " + gpu + " cannot be used (--device auto or cpu runs without it): " + cause.getMessage(), cause);
    }
}
