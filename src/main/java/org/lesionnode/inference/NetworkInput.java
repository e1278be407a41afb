package org.lesionnode.inference;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.List;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Volume;

/**
 * A pack's channels in its order, normalised and on one grid.
 *
 * @param brain where an answer is needed
 */
record NetworkInput(List<Volume> channels, Mask brain) {
    Grid grid() {
        return brain.grid();
    }

    /** ONNX Runtime reads a direct buffer in place; any other it copies into one. */
    static FloatBuffer buffer(int floats) {
        return ByteBuffer.allocateDirect(Math.multiplyExact(Float.BYTES, floats))
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
    }
}
