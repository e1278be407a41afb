package org.lesionnode.inference;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;

/** An NVIDIA GPU, of whose memory one network at a time holds a bounded part. */
record Cuda(Device device) implements Gpu {
    @Override
    public void prepare(OrtSession.SessionOptions options) throws OrtException {
        if (!isInThisBuild()) {
            throw new OrtException("this build has no CUDA support, see docs/model-packs.md");
        }
        try (OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(device.gpu())) {
            cuda.add("gpu_mem_limit", Long.toString((long) device.gpuMemoryMb() << 20));
            // By default the arena doubles, and cuDNN races every algorithm with all the workspace that it can get.
            cuda.add("arena_extend_strategy", "kSameAsRequested");
            cuda.add("cudnn_conv_algo_search", "HEURISTIC");
            cuda.add("cudnn_conv_use_max_workspace", "0");
            // TF32 keeps ten bits of a mantissa.
            cuda.add("use_tf32", "0");
            options.addCUDA(cuda);
        }
        options.setDeterministicCompute(true);
    }

    @Override
    public void prepare(OrtSession.RunOptions options) throws OrtException {
        // Each network has its own arena, which must be given back before the next one runs.
        options.addRunConfigEntry("memory.enable_memory_arena_shrinkage", "gpu:" + device.gpu());
    }

    static boolean isInThisBuild() {
        return OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA);
    }
}
