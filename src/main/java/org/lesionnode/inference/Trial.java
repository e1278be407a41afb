package org.lesionnode.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;

/** Shows when a pack is loaded, rather than with the first patient, that a network fits its manifest. */
final class Trial {
    private static final int SMALLEST_SIDE = 8;

    private Trial() {}

    static void require(LoadedNetwork network, InputSpec spec, Engine engine) {
        try {
            long[] declared = network.inputShape();
            long[] output = network.outputShape();
            if (declared.length != 5) {
                throw new OrtException("its input has " + declared.length + " axes, not (1, channel, z, y, x)");
            }
            if (declared[1] > 0 && declared[1] != spec.channels().size()) {
                throw new OrtException("it takes " + declared[1] + " channels, and the manifest names "
                        + spec.channels().size());
            }
            long[] shape = spec.shapeOn(trialGrid(declared, spec));
            // A fixed box may take a minute to run, and need not when the file states its output.
            if (Arrays.equals(declared, shape) && output.length > 0 && isFixed(output)) {
                LoadedNetwork.requireOneMap(shape, output);
            } else {
                run(network, shape, engine);
            }
        } catch (OrtException misfit) {
            throw new UnusableInputException(
                    network.file() + " does not fit its manifest: " + misfit.getMessage(), misfit);
        }
    }

    private static Grid trialGrid(long[] declared, InputSpec spec) throws OrtException {
        if (Arrays.stream(declared, 2, 5).allMatch(side -> side < 0)) {
            int step = spec.sizeMultiple();
            int side = (SMALLEST_SIDE + step - 1) / step * step;
            return Grid.upright(side + step, side, side, 1, Vec3.ZERO);
        }
        if (spec.box() == null) {
            throw new OrtException("its input has fixed sides, so the manifest needs a box");
        }
        return spec.box().grid(spec.spacingMm());
    }

    private static boolean isFixed(long[] shape) {
        return Arrays.stream(shape).allMatch(side -> side > 0);
    }

    private static void run(LoadedNetwork network, long[] shape, Engine engine) throws OrtException {
        float[] stripes = new float[Math.toIntExact(Arrays.stream(shape).reduce(1, Math::multiplyExact))];
        for (int at = 0; at < stripes.length; at++) {
            stripes[at] = at % 7 / 6f;
        }
        try (OnnxTensor input = OnnxTensor.createTensor(engine.environment(), FloatBuffer.wrap(stripes), shape)) {
            network.run(input);
        }
    }
}
