package org.lesionnode.node;

import java.util.List;
import java.util.Set;
import org.lesionnode.dicom.ResultKind;
import org.lesionnode.dicom.net.Archive;
import org.lesionnode.node.delivery.DestinationClient;

/**
 * One place to which results go.
 *
 * @param name all that a waiting delivery knows of it, so that it follows a corrected address
 * @param compressOverlay whether the overlay goes as JPEG, if that is accepted
 * @param afterSignOff whether it gets only results that a reader has signed off
 * @param rejectionNotes whether it is told to reject a result that has been replaced
 */
public record Destination(
        String name,
        Archive archive,
        Set<ResultKind> outputs,
        boolean compressOverlay,
        boolean afterSignOff,
        boolean rejectionNotes) {
    public Destination {
        outputs = Set.copyOf(outputs);
    }

    @Deprecated
    public Destination(String name, Archive archive, Set<ResultKind> outputs) {
        this(name, archive, outputs, false, false);
    }

    @Deprecated
    public Destination(
            String name, Archive archive, Set<ResultKind> outputs, boolean compressOverlay, boolean afterSignOff) {
        this(name, archive, outputs, compressOverlay, afterSignOff, false);
    }

    public String protocol() {
        return client().protocol();
    }

    /** In the order of sending. */
    public List<String> outputKeys() {
        return client().outputKeys();
    }

    DestinationClient client() {
        return new DestinationClient(name, archive, outputs, compressOverlay, afterSignOff, rejectionNotes);
    }
}
