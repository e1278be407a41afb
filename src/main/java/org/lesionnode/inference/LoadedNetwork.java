package org.lesionnode.inference;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import org.lesionnode.volume.Digest;
import org.lesionnode.volume.UnusableInputException;

/** One ONNX file of a pack, on the GPU for as long as that works. */
final class LoadedNetwork implements AutoCloseable {
    private final Path file;
    private final String sha256;
    private final Engine engine;
    private OrtSession session;
    private boolean onGpu;

    LoadedNetwork(Path file, String sha256, Engine engine) {
        this.file = file;
        this.sha256 = sha256;
        this.engine = engine;
        this.session = open();
    }

    private OrtSession open() {
        try {
            byte[] bytes = Files.readAllBytes(file);
            if (!Digest.sha256(bytes).equalsIgnoreCase(sha256)) {
                throw new UnusableInputException(file + " does not match the checksum in its manifest");
            }
            onGpu = engine.usesGpu();
            try {
                return engine.load(bytes, onGpu);
            } catch (OrtException failure) {
                // Only a file that the CPU can load shows that the GPU is at fault.
                engine.load(bytes, false).close();
                engine.leaveGpu(failure);
                onGpu = false;
                return engine.load(bytes, false);
            }
        } catch (IOException | OrtException failure) {
            throw new UnusableInputException(file + " cannot be loaded: " + failure.getMessage(), failure);
        }
    }

    /** A side that the file leaves free is -1. */
    synchronized long[] inputShape(int axes, int channels) throws OrtException {
        Collection<NodeInfo> inputs = session.getInputInfo().values();
        if (inputs.size() != 1) {
            throw new OrtException("it takes " + inputs.size() + " inputs, not one");
        }
        long[] shape = firstShape(inputs);
        if (shape.length != axes) {
            throw new OrtException("its input has " + shape.length + " axes, not "
                    + (axes == 5 ? "(1, channel, z, y, x)" : "(slice, channel, row, column)"));
        }
        if (shape[1] > 0 && shape[1] != channels) {
            throw new OrtException("it takes " + shape[1] + " channels, and the manifest names " + channels);
        }
        return shape;
    }

    synchronized long[] outputShape() throws OrtException {
        return firstShape(session.getOutputInfo().values());
    }

    private static long[] firstShape(Collection<NodeInfo> nodes) throws OrtException {
        if (nodes.iterator().next().getInfo() instanceof TensorInfo tensor
                && tensor.onnxType == TensorInfo.OnnxTensorType.ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT) {
            return tensor.getShape();
        }
        throw new OrtException("its input and its first output must be tensors of float32");
    }

    /** The probability of each voxel. */
    synchronized float[] run(FloatBuffer images, long[] shape, long[] outputShape) throws OrtException {
        try (OnnxTensor input = OnnxTensor.createTensor(engine.environment(), images, shape);
                OrtSession.Result result = runAnywhere(input)) {
            OnnxTensor output = (OnnxTensor) result.get(0);
            requireShape(output.getInfo().getShape(), outputShape);
            float[] values = output.getFloatBuffer().array();
            for (float value : values) {
                // A map of NaN would pass for a brain without lesions.
                if (!(value > -1e-4f && value < 1.0001f)) {
                    throw new OrtException("it gives " + value + ", which is not a probability");
                }
            }
            return values;
        }
    }

    void runOnStripes(long[] shape, long[] outputShape) throws OrtException {
        float[] stripes = new float[Math.toIntExact(Arrays.stream(shape).reduce(1, Math::multiplyExact))];
        for (int at = 0; at < stripes.length; at++) {
            stripes[at] = at % 7 / 6f;
        }
        run(FloatBuffer.wrap(stripes), shape, outputShape);
    }

    static void requireShape(long[] output, long[] expected) throws OrtException {
        if (!Arrays.equals(output, expected)) {
            throw new OrtException(
                    "its output has the shape " + Arrays.toString(output) + ", not " + Arrays.toString(expected));
        }
    }

    private OrtSession.Result runAnywhere(OnnxTensor input) throws OrtException {
        if (onGpu && engine.usesGpu()) {
            try {
                return engine.run(session, input, true);
            } catch (OrtException failure) {
                engine.leaveGpu(failure);
            }
        }
        if (onGpu) {
            OrtSession left = session;
            session = open();
            left.close();
        }
        return engine.run(session, input, false);
    }

    @Override
    public synchronized void close() {
        try {
            session.close();
        } catch (OrtException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
