package org.lesionnode.dicom.net;

import java.io.IOException;

/** Takes what a {@link StoreServer} is sent. Associations call it from their own threads. */
@FunctionalInterface
public interface Receiver {
    /**
     * Returning acknowledges the instance. An {@link IOException} answers "out of resources", and an
     * {@link org.lesionnode.volume.UnusableInputException} "cannot understand", with its message as the comment.
     */
    void receive(IncomingInstance instance) throws IOException;
}
