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
 */
public record Destination(String name, Archive archive, Set<ResultKind> outputs) {
    public Destination {
        outputs = Set.copyOf(outputs);
    }

    public String protocol() {
        return client().protocol();
    }

    /** In the order of sending. */
    public List<String> outputKeys() {
        return client().outputKeys();
    }

    DestinationClient client() {
        return new DestinationClient(name, archive, outputs);
    }
}
