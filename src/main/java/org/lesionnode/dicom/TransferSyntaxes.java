package org.lesionnode.dicom;

import java.util.List;
import org.lesionnode.dicom.pixel.Encoding;

/** The encodings of images that can be read. A receiver accepts no others. */
public final class TransferSyntaxes {
    private TransferSyntaxes() {}

    /** The UIDs that can be decoded on this machine, in the order of preference: lossy ones come last. */
    public static List<String> decodable() {
        return Encoding.decodableUids();
    }
}
