package org.lesionnode.dicom.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.Fragments;
import org.aoju.bus.image.galaxy.data.Sequence;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.lesionnode.volume.UnusableInputException;

/** The toolkit's parser, with the limits that it lacks. Most private and all very long values are passed over, not kept. */
final class GuardedInput extends ImageInputStream {
    private static final int MAX_NESTING = 32;
    private static final long MAX_INFLATED_BYTES = 2L << 30;
    private static final int MAX_ELEMENTS = 10_000_000;
    private static final int MAX_ELEMENTS_IN_ONE_ITEM = 4096;
    private static final long MAX_HEADER_BYTES = 256L << 20;
    private static final int MAX_PIXEL_BYTES = 512 << 20;
    private static final int LONGEST_KEPT_VALUE = 4096;
    private static final int BYTES_TO_HOLD_AN_ELEMENT = 64;
    private static final int UNDEFINED_LENGTH = -1;

    /** Where GE, Philips and Siemens say whether an image is of magnitude or phase. */
    private static final Set<Integer> COMPONENT_TAGS = Set.of(0x0043102F, 0x20051011, 0x00511016);

    private final boolean keepSequences;
    private boolean discarding;
    private int elements;
    private long headerBytes;

    GuardedInput(InputStream in, boolean keepSequences) throws IOException {
        super(in);
        this.keepSequences = keepSequences;
        // A false length then costs no more memory than the file has bytes.
        setAllocateLimit(1 << 20);
    }

    /** Everything before the pixel data. */
    Attributes readUpToPixels() throws IOException {
        return readDataset(UNDEFINED_LENGTH, Tag.PixelData);
    }

    void skipPixels() throws IOException {
        if (tag() != Tag.PixelData) {
            return;
        }
        if (length() != UNDEFINED_LENGTH) {
            skipFully(length());
            return;
        }
        while (readItemHeader()) {
            skipFully(length());
        }
    }

    PixelData readPixels() throws IOException {
        if (tag() != Tag.PixelData) {
            throw new UnusableInputException("it has no pixel data");
        }
        long start = getPosition();
        if (length() != UNDEFINED_LENGTH) {
            byte[] bytes = readPixelValue(start);
            return new PixelData(
                    getTransferSyntax(), false, List.of(bigEndian() ? vr().toggleEndian(bytes, false) : bytes));
        }
        List<byte[]> fragments = new ArrayList<>();
        while (readItemHeader()) {
            hold(0);
            fragments.add(readPixelValue(start));
        }
        // The first item is the offset table, which senders leave empty or fill wrongly.
        return new PixelData(
                getTransferSyntax(), true, fragments.stream().skip(1).toList());
    }

    private byte[] readPixelValue(long start) throws IOException {
        refuseIf(
                getPosition() - start + Integer.toUnsignedLong(length()) > MAX_PIXEL_BYTES,
                "its pixel data is above the limit of 512 MiB");
        return readValue();
    }

    @Override
    public void readHeader() throws IOException {
        refuseIf(++elements > MAX_ELEMENTS, "it has more than 10 million elements");
        checkSizeAfter(0);
        super.readHeader();
    }

    @Override
    public void skipFully(long count) throws IOException {
        long unsigned = count & 0xFFFFFFFFL;
        checkSizeAfter(unsigned);
        skipNBytes(unsigned);
    }

    @Override
    public void readValue(ImageInputStream self, Attributes item) throws IOException {
        int tag = tag();
        boolean nested = vr() == VR.SQ || length() == UNDEFINED_LENGTH;
        boolean wanted = !discarding
                && (!Tag.isPrivateGroup(tag) || (!nested && COMPONENT_TAGS.contains(tag)))
                && (nested ? keepSequences : Integer.toUnsignedLong(length()) <= LONGEST_KEPT_VALUE);
        if (wanted) {
            refuseIf(item.size() >= MAX_ELEMENTS_IN_ONE_ITEM, "one data set has more than 4096 standard elements");
            hold(nested ? 0 : length());
            super.readValue(self, item);
        } else if (length() == UNDEFINED_LENGTH) {
            // Only parsing finds the end of such a value.
            boolean before = discarding;
            discarding = true;
            super.readValue(self, new Attributes(bigEndian(), 1));
            discarding = before;
        } else {
            skipFully(length());
        }
    }

    @Override
    public void readValue(ImageInputStream self, Sequence sequence) throws IOException {
        refuseIf(level() > MAX_NESTING, "its sequences are nested more than 32 deep");
        if (discarding) {
            sequence.clear();
        } else {
            hold(BYTES_TO_HOLD_AN_ELEMENT);
        }
        super.readValue(self, sequence);
    }

    @Override
    public void readValue(ImageInputStream self, Fragments ofAnIcon) throws IOException {
        skipFully(length());
    }

    private void hold(int bytes) {
        headerBytes += bytes + BYTES_TO_HOLD_AN_ELEMENT;
        refuseIf(headerBytes > MAX_HEADER_BYTES, "its header needs more than 256 MiB");
    }

    private void checkSizeAfter(long bytes) {
        refuseIf(getPosition() + bytes > MAX_INFLATED_BYTES, "it is, or claims to be, larger than 2 GiB");
    }

    private static void refuseIf(boolean exceeded, String cause) {
        if (exceeded) {
            throw new UnusableInputException(cause);
        }
    }
}
