package org.lesionnode.dicom.pixel;

import java.util.Arrays;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.dicom.file.PixelData;
import org.lesionnode.volume.UnusableInputException;

/** The frames of one image, each decoded when asked for. */
public final class Pixels {
    private final SampleFormat format;
    private final Encoding encoding;
    private final List<byte[]> parts;

    public Pixels(Attributes image, PixelData data) {
        format = SampleFormat.of(image);
        encoding = Encoding.of(data.transferSyntaxUid());
        if (data.encapsulated() == (encoding.codec() == Encoding.Codec.NONE)) {
            throw new UnusableInputException("its pixel data does not match its transfer syntax");
        }
        parts = data.encapsulated()
                ? Fragments.byFrame(data.parts(), image.getInt(Tag.NumberOfFrames, 1))
                : data.parts();
    }

    /** The stored values of a frame, row after row. */
    public int[] frame(int index) {
        int[] cells =
                switch (encoding.codec()) {
                    case NONE -> uncompressed(index);
                    case RLE -> Rle.decode(parts.get(index), format);
                    case JPEG_LOSSLESS, JPEG_BY_FFMPEG -> Jpeg.decode(whole(parts.get(index)), format);
                    case JPEG_2000 -> Jpeg2000.decode(whole(parts.get(index)), format);
                };
        Arrays.setAll(cells, pixel -> format.valueOf(cells[pixel]));
        return cells;
    }

    private int[] uncompressed(int index) {
        byte[] bytes = parts.get(0);
        int width = format.bytesPerSample();
        if ((index + 1L) * format.pixelCount() * width > bytes.length) {
            throw new UnusableInputException("it has fewer pixels than its header says");
        }
        int[] cells = new int[format.pixelCount()];
        for (int pixel = 0, at = index * cells.length * width; pixel < cells.length; pixel++, at += width) {
            cells[pixel] = width == 1 ? bytes[at] : (bytes[at] & 0xFF) | bytes[at + 1] << 8;
        }
        return cells;
    }

    // Decoders make up what is missing from a stream, and say nothing. Every kind of JPEG ends in FF D9.
    private static byte[] whole(byte[] stream) {
        int end = stream.length;
        while (end > 0 && stream[end - 1] == 0) {
            end--;
        }
        // The byte that pads it to an even length is not always zero.
        for (int at = end - 2; at >= Math.max(0, end - 3); at--) {
            if (stream[at] == (byte) 0xFF && stream[at + 1] == (byte) 0xD9) {
                return stream;
            }
        }
        throw new UnusableInputException("its compressed image is cut short");
    }
}
