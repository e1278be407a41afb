package org.lesionnode.dicom.review;

import static org.lesionnode.dicom.file.Sequences.itemsOf;

import java.util.OptionalInt;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;

/** Where the binary SEGs of OHIF 3.13 depart from the standard. */
final class Ohif {
    private Ohif() {}

    /**
     * OHIF does not name itself. Its library dcmjs gives this model name, and OHIF then drops the Derivation Code
     * Sequence, which dcmjs alone writes.
     */
    static boolean wrote(Attributes header) {
        return header.getString(Tag.ManufacturerModelName, "").equals("Unspecified")
                && itemsOf(header, Tag.PerFrameFunctionalGroupsSequence)
                        .flatMap(frame -> itemsOf(frame, Tag.DerivationImageSequence))
                        .findFirst()
                        .filter(derivation -> !derivation.contains(Tag.DerivationCodeSequence))
                        .isPresent();
    }

    /** Over Orthanc's DICOMweb, it shows a binary SEG displaced unless each frame ends on a whole byte, and saves it so. */
    static boolean mayHaveDisplaced(Attributes header) {
        return wrote(header) && header.getInt(Tag.Rows, 0) * header.getInt(Tag.Columns, 0) % Byte.SIZE != 0;
    }

    /**
     * OHIF leaves empty segments out of the Segment Sequence and renumbers the others, but its frames refer to the
     * old numbers. The first dimension index has the new one.
     */
    static OptionalInt listedSegmentOf(Attributes frame) {
        return itemsOf(frame, Tag.FrameContentSequence)
                .mapToInt(content -> content.getInt(Tag.DimensionIndexValues, 0))
                .filter(number -> number > 0)
                .findFirst();
    }

    /**
     * OHIF means to begin each frame on a whole byte. Where that takes no more bytes than the unbroken stream of bits,
     * it takes the stream for padded already, and writes that, even if it cuts it into compressed frames.
     */
    static boolean padsFrames(int frames, int pixelsPerFrame) {
        return (long) frames * Math.floorMod(-pixelsPerFrame, Byte.SIZE) >= Byte.SIZE;
    }
}
