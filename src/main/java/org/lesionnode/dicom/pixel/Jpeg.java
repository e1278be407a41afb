package org.lesionnode.dicom.pixel;

import com.twelvemonkeys.imageio.plugins.jpeg.JPEGImageReaderSpi;
import java.nio.ByteBuffer;
import org.lesionnode.volume.UnusableInputException;

/**
 * Picks a decoder by the stream's own frame header, not by the transfer syntax: senders mislabel streams, and FFmpeg
 * decodes JPEG Lossless wrongly without an error.
 */
final class Jpeg {
    private static final int START_OF_IMAGE = 0xD8;
    private static final int BASELINE = 0xC0;
    private static final int EXTENDED = 0xC1;
    private static final int LOSSLESS = 0xC3;
    private static final int JPEG_LS = 0xF7;
    private static final int START_OF_SCAN = 0xDA;
    private static final int PREFIX = 0xFF;

    private Jpeg() {}

    static int[] decode(byte[] stream, SampleFormat format) {
        ByteBuffer header = ByteBuffer.wrap(stream);
        int process = seekFrameHeader(header);
        int precision = header.get();
        int rows = header.getChar();
        int columns = header.getChar();
        format.requireSize(columns, rows, header.get());
        return process == LOSSLESS
                ? ImageIoDecoder.decode(JPEGImageReaderSpi.class, stream, format)
                : Ffmpeg.decode(process == JPEG_LS ? "jpegls" : "mjpeg", stream, precision, format);
    }

    private static int seekFrameHeader(ByteBuffer header) {
        for (int marker = nextMarker(header); marker != START_OF_SCAN; marker = nextMarker(header)) {
            if (marker != START_OF_IMAGE) {
                int length = header.getChar();
                if (marker == BASELINE || marker == EXTENDED || marker == LOSSLESS || marker == JPEG_LS) {
                    return marker;
                }
                header.position(header.position() + Math.max(0, length - Character.BYTES));
            }
        }
        throw new UnusableInputException("its JPEG is progressive, hierarchical or arithmetic-coded");
    }

    private static int nextMarker(ByteBuffer header) {
        int previous = 0;
        int current = header.get() & 0xFF;
        while (previous != PREFIX || current == PREFIX) {
            previous = current;
            current = header.get() & 0xFF;
        }
        return current;
    }
}
