package org.lesionnode.dicom.pixel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.lesionnode.volume.UnusableInputException;

/** DICOM's run-length coding (PS3.5 G): one PackBits segment for each byte of a sample, the highest byte first. */
final class Rle {
    private static final int NO_OPERATION = -128;

    private Rle() {}

    static int[] decode(byte[] frame, SampleFormat format) {
        ByteBuffer header = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
        int segments = header.getInt();
        if (segments != format.bytesPerSample()) {
            throw new UnusableInputException("its RLE frame has " + segments + " segments");
        }
        int[] cells = new int[format.pixelCount()];
        for (int segment = 1; segment <= segments; segment++) {
            int start = header.getInt(segment * Integer.BYTES);
            int end = segment == segments ? frame.length : header.getInt((segment + 1) * Integer.BYTES);
            appendByte(cells, ByteBuffer.wrap(frame, start, end - start));
        }
        return cells;
    }

    private static void appendByte(int[] cells, ByteBuffer segment) {
        int pixel = 0;
        while (pixel < cells.length) {
            int control = segment.get();
            if (control == NO_OPERATION) {
                continue;
            }
            boolean literal = control >= 0;
            byte repeated = literal ? 0 : segment.get();
            for (int end = Math.min(cells.length, pixel + Math.abs(control) + 1); pixel < end; pixel++) {
                cells[pixel] = cells[pixel] << 8 | ((literal ? segment.get() : repeated) & 0xFF);
            }
        }
    }
}
