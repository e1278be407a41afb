package org.lesionnode.dicom.file;

import java.util.List;
import java.util.stream.Stream;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.lesionnode.Internal;

/** Sequences that a header may lack. */
@Internal
public final class Sequences {
    private Sequences() {}

    public static Stream<Attributes> itemsOf(Attributes parent, int tag) {
        return Stream.ofNullable(parent.getSequence(tag)).flatMap(List::stream);
    }
}
