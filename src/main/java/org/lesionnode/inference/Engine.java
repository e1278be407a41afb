package org.lesionnode.inference;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;

/** Where networks run, and with how many threads. */
public final class Engine {
    private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
    private final int threads;

    public Engine(int threads) {
        this.threads = threads;
    }

    OrtEnvironment environment() {
        return environment;
    }

    OrtSession load(byte[] network) throws OrtException {
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            options.setIntraOpNumThreads(threads);
            // An arena would keep each network's peak, a gigabyte or so, for as long as the node runs.
            options.setCPUArenaAllocator(false);
            options.setMemoryPatternOptimization(false);
            options.addConfigEntry("session.intra_op.allow_spinning", "0");
            return environment.createSession(network, options);
        }
    }
}
