package org.lesionnode.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.util.Map;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Where networks run, and with how many threads. */
public final class Engine {
    private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
    private final int threads;
    private final Device device;
    private final Gpu gpu;
    private volatile boolean usesGpu;

    public Engine(int threads) {
        this(threads, Device.CPU);
    }

    public Engine(int threads, Device device) {
        this(threads, device, new Cuda(device));
    }

    Engine(int threads, Device device, Gpu gpu) {
        this.threads = threads;
        this.device = device;
        this.gpu = gpu;
        this.usesGpu = device.choice() != Device.Choice.CPU;
    }

    OrtEnvironment environment() {
        return environment;
    }

    /** "CPU" or such as "GPU 0". It changes when a GPU that was chosen automatically fails. */
    public String deviceInUse() {
        return usesGpu ? "GPU " + device.gpu() : "CPU";
    }

    boolean usesGpu() {
        return usesGpu;
    }

    OrtSession load(byte[] network, boolean onGpu) throws OrtException {
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            options.setIntraOpNumThreads(threads);
            // An arena would keep each network's peak, a gigabyte or so, for as long as the node runs.
            options.setCPUArenaAllocator(false);
            options.setMemoryPatternOptimization(false);
            options.addConfigEntry("session.intra_op.allow_spinning", "0");
            if (onGpu) {
                gpu.prepare(options);
            }
            return environment.createSession(network, options);
        }
    }

    OrtSession.Result run(OrtSession session, OnnxTensor input, boolean onGpu) throws OrtException {
        try (OrtSession.RunOptions options = new OrtSession.RunOptions()) {
            if (onGpu) {
                gpu.prepare(options);
            }
            return session.run(Map.of(session.getInputNames().iterator().next(), input), options);
        }
    }

    /** After this, every network runs on the CPU. */
    void leaveGpu(OrtException cause) {
        if (device.choice() == Device.Choice.GPU) {
            throw new GpuFailure(device.gpu(), cause);
        }
        if (usesGpu) {
            usesGpu = false;
            // Whoever installs the CUDA build expects a GPU.
            LoggerFactory.getLogger(Engine.class)
                    .atLevel(Cuda.isInThisBuild() ? Level.WARN : Level.INFO)
                    .log("The networks run on the CPU: {}", cause.getMessage());
        }
    }
}
