package org.lesionnode.dicom.review;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.UID;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.lesionnode.dicom.file.PixelData;
import org.lesionnode.dicom.pixel.Pixels;
import org.lesionnode.volume.UnusableInputException;

/** Finds the pixels of a SEG that are not zero, however they are packed or compressed. */
final class SegPixels {
    interface PixelVisitor {
        void visit(int frame, int pixel, int value);
    }

    private final Attributes header;
    private final PixelData data;
    private final int frames;
    private final int columns;
    private final int rows;
    private final int pixelsPerFrame;
    private final int packedBytes;

    SegPixels(Attributes header, PixelData data, int frames) {
        this.header = header;
        this.data = data;
        this.frames = frames;
        columns = header.getInt(Tag.Columns, 0);
        rows = header.getInt(Tag.Rows, 0);
        pixelsPerFrame = Math.multiplyExact(columns, rows);
        packedBytes = (int) ((pixelsPerFrame + 7L) / 8);
    }

    void forEachMarked(PixelVisitor visitor) {
        int bits = header.getInt(Tag.BitsAllocated, 0);
        if (bits != 1) {
            visitSamples(bits, header.getInt(Tag.BitsStored, bits), visitor);
        } else if (!data.encapsulated()) {
            visitUncompressedBits(visitor);
        } else if (data.transferSyntaxUid().equals(UID.RLELossless) && !holdsAByteForEachPixel()) {
            visitRleBits(visitor);
        } else {
            // The decoder gives a whole sample for each bit.
            visitSamples(Byte.SIZE, Byte.SIZE, visitor);
        }
    }

    private void visitSamples(int bitsAllocated, int bitsStored, PixelVisitor visitor) {
        IntFunction<int[]> decoded = decoder(columns, rows, bitsAllocated, bitsStored);
        for (int frame = 0; frame < frames; frame++) {
            int[] values = decoded.apply(frame);
            for (int pixel = 0; pixel < values.length; pixel++) {
                if (values[pixel] != 0) {
                    visitor.visit(frame, pixel, values[pixel]);
                }
            }
        }
        if (!data.encapsulated()) {
            requireNothingAfter((long) frames * pixelsPerFrame * bitsAllocated);
        }
    }

    private void visitUncompressedBits(PixelVisitor visitor) {
        byte[] bytes = data.parts().get(0);
        long length = 8L * bytes.length;
        long unbroken = (long) frames * pixelsPerFrame;
        if (length < unbroken) {
            throw new UnusableInputException("It has fewer pixels than its header says.");
        }
        // Some writers begin each frame on a whole byte, against PS3.5 8.1.1. The length shows that only if it takes
        // more than the padding to an even length does.
        boolean padded = length >= 8L * frames * packedBytes
                && (length >= unbroken + 16 || (Ohif.wrote(header) && Ohif.padsFrames(frames, pixelsPerFrame)));
        long stride = padded ? 8L * packedBytes : pixelsPerFrame;
        requireNothingAfter(frames * stride);
        for (int at = 0; at < bytes.length; at++) {
            visitBits(bytes[at] & 0xFF, at, stride, visitor);
        }
    }

    /** Each frame is one PackBits segment of packed bits, so it decodes as an image of bytes. */
    private void visitRleBits(PixelVisitor visitor) {
        IntFunction<int[]> decoded = decoder(packedBytes, 1, Byte.SIZE, Byte.SIZE);
        long stride =
                Ohif.wrote(header) && !Ohif.padsFrames(frames, pixelsPerFrame) ? pixelsPerFrame : 8L * packedBytes;
        for (int frame = 0; frame < frames; frame++) {
            int[] bytes = decoded.apply(frame);
            for (int at = 0; at < bytes.length; at++) {
                visitBits(bytes[at], (long) frame * packedBytes + at, stride, visitor);
            }
        }
    }

    private void visitBits(int bits, long byteIndex, long bitsPerFrame, PixelVisitor visitor) {
        for (int left = bits; left != 0; left &= left - 1) {
            long bit = 8 * byteIndex + Integer.numberOfTrailingZeros(left);
            if (bit / bitsPerFrame < frames && bit % bitsPerFrame < pixelsPerFrame) {
                visitor.visit((int) (bit / bitsPerFrame), (int) (bit % bitsPerFrame), 1);
            }
        }
    }

    /** PS3.5 G.2 can also be read as padding each bit to a byte. Taken for packed, most of such a frame would be lost. */
    private boolean holdsAByteForEachPixel() {
        byte[] frame = data.parts().isEmpty() ? new byte[0] : data.parts().get(0);
        if (frame.length < 2 * Integer.BYTES) {
            return false;
        }
        long decodedBytes = 0;
        int start = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN).getInt(Integer.BYTES);
        for (int at = Math.max(0, start); at < frame.length - 1; ) {
            int control = frame[at++];
            if (control != Byte.MIN_VALUE) {
                decodedBytes += Math.abs(control) + 1;
                at += control < 0 ? 1 : control + 1;
            }
        }
        return decodedBytes >= pixelsPerFrame;
    }

    /** The padding to an even length may hold anything. */
    private void requireNothingAfter(long bits) {
        byte[] bytes = data.parts().get(0);
        for (long at = (bits + 15) / 16 * 2; at < bytes.length; at++) {
            if (bytes[(int) at] != 0) {
                throw new UnusableInputException("It has more pixels than its header says.");
            }
        }
    }

    /** Without the header's Photometric Interpretation: a label map's palette does not change its values. */
    private IntFunction<int[]> decoder(int width, int height, int bitsAllocated, int bitsStored) {
        Attributes format = new Attributes();
        format.setInt(Tag.NumberOfFrames, VR.UL, frames);
        format.setInt(Tag.SamplesPerPixel, VR.UL, header.getInt(Tag.SamplesPerPixel, 1));
        format.setInt(Tag.Columns, VR.UL, width);
        format.setInt(Tag.Rows, VR.UL, height);
        format.setInt(Tag.BitsAllocated, VR.UL, bitsAllocated);
        format.setInt(Tag.BitsStored, VR.UL, bitsStored);
        Pixels pixels = inWholeSentences(() -> new Pixels(format, data));
        return frame -> inWholeSentences(() -> pixels.frame(frame));
    }

    private static <T> T inWholeSentences(Supplier<T> decoding) {
        try {
            return decoding.get();
        } catch (UnusableInputException refusal) {
            throw new UnusableInputException("Its pixels cannot be read: " + refusal.getMessage() + ".", refusal);
        } catch (BufferUnderflowException | IndexOutOfBoundsException damage) {
            throw new UnusableInputException("Its pixels cannot be read: a compressed frame is damaged.", damage);
        }
    }
}
