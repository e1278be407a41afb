package org.lesionnode.dicom.pixel;

import com.github.jaiimageio.jpeg2000.impl.J2KImageReaderSpi;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.lesionnode.volume.UnusableInputException;

/** Checks the sizes that a JPEG 2000 code stream claims (ISO 15444-1 A.5.1) before the decoder allocates them. */
final class Jpeg2000 {
    /** The markers SOC and SIZ. */
    static final int START = 0xFF4FFF51;

    private static final int SIZES_AT = 8;
    private static final int MAX_TILES = 4096;

    private Jpeg2000() {}

    static int[] decode(byte[] frame, SampleFormat format) {
        byte[] stream = withoutFileWrapper(frame);
        ByteBuffer siz = ByteBuffer.wrap(stream).position(SIZES_AT);
        int right = siz.getInt();
        int bottom = siz.getInt();
        int left = siz.getInt();
        int top = siz.getInt();
        double tiles = Math.ceil((double) right / siz.getInt()) * Math.ceil((double) bottom / siz.getInt());
        siz.position(siz.position() + 2 * Integer.BYTES);
        format.requireSize(right - left, bottom - top, siz.getChar());
        if (!(tiles >= 1 && tiles <= MAX_TILES)) {
            throw new UnusableInputException("its JPEG 2000 image has more than " + MAX_TILES + " tiles, or none");
        }
        return ImageIoDecoder.decode(J2KImageReaderSpi.class, stream, format);
    }

    // DICOM forbids the JP2 boxes, but some writers leave them in.
    private static byte[] withoutFileWrapper(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        int start = 0;
        while (bytes.getInt(start) != START) {
            start++;
        }
        return Arrays.copyOfRange(frame, start, frame.length);
    }
}
