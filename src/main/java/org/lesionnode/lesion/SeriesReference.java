package org.lesionnode.lesion;

import java.util.List;
import org.lesionnode.Internal;

/** Names the instances of one DICOM series, which are all of one SOP class. It is a stored format. */
@Internal
public record SeriesReference(String seriesUid, String sopClassUid, List<String> instanceUids) {
    public SeriesReference {
        instanceUids = List.copyOf(instanceUids);
    }
}
