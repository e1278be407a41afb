package org.lesionnode.dicom.net;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A peer did not confirm that it has done all that it was asked. */
public final class SendException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean permanent;

    SendException(Peer peer, String what, boolean permanent, @Nullable Throwable cause) {
        this(peer.toString(), what, permanent, cause);
    }

    SendException(String peer, String what, boolean permanent, @Nullable Throwable cause) {
        super(peer + " " + Sender.printable(what), cause);
        this.permanent = permanent;
    }

    /** Whether only a change of configuration, here or at the peer, can fix it. */
    public boolean isPermanent() {
        return permanent;
    }
}
