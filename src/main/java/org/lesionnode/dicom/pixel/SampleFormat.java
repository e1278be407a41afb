package org.lesionnode.dicom.pixel;

import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.volume.UnusableInputException;

/** How an image's samples are stored (PS3.3 C.7.6.3). */
record SampleFormat(int columns, int rows, int bitsAllocated, int bitsStored, int highBit, boolean signed) {
    SampleFormat {
        if ((bitsAllocated != 8 && bitsAllocated != 16)
                || bitsStored < 1
                || highBit < bitsStored - 1
                || highBit >= bitsAllocated) {
            throw new UnusableInputException(
                    "its pixels have %d bits stored, %d allocated and high bit %d; 8 or 16 allocated bits are read"
                            .formatted(bitsStored, bitsAllocated, highBit));
        }
    }

    static SampleFormat of(Attributes image) {
        if (image.getInt(Tag.SamplesPerPixel, 1) != 1
                || !image.getString(Tag.PhotometricInterpretation, "MONOCHROME2")
                        .equals("MONOCHROME2")) {
            throw new UnusableInputException("it is in colour or inverted, not MONOCHROME2");
        }
        int allocated = image.getInt(Tag.BitsAllocated, 0);
        int stored = image.getInt(Tag.BitsStored, allocated);
        return new SampleFormat(
                image.getInt(Tag.Columns, 0),
                image.getInt(Tag.Rows, 0),
                allocated,
                stored,
                image.getInt(Tag.HighBit, stored - 1),
                image.getInt(Tag.PixelRepresentation, 0) == 1);
    }

    int pixelCount() {
        return Math.multiplyExact(columns, rows);
    }

    int bytesPerSample() {
        return bitsAllocated / 8;
    }

    /** The stored bits of a cell as a number. The other bits may hold an overlay, or nothing at all. */
    int valueOf(int cell) {
        int topAligned = cell << (31 - highBit);
        return signed ? topAligned >> (32 - bitsStored) : topAligned >>> (32 - bitsStored);
    }

    /** Called before decoding, so that a false size in a compressed stream takes no memory. */
    void requireSize(int width, int height, int components) {
        if (width != columns || height != rows || components != 1) {
            throw new UnusableInputException(
                    "its compressed image has %d x %d x %d samples, but its header says %d x %d x 1"
                            .formatted(width, height, components, columns, rows));
        }
    }
}
