package org.lesionnode.dicom.net;

import java.io.IOException;
import java.net.ConnectException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;

/** A peer did not confirm that it has done all that it was asked. */
public final class SendException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean permanent;
    private int confirmed;
    private boolean refusesEncoding;
    private boolean unconnected;
    private boolean answered;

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

    /** How many of the files, from the first on, the peer had confirmed. */
    @Internal
    public int confirmed() {
        return confirmed;
    }

    /** Whether the same instances may be taken in another transfer syntax. */
    @Internal
    public boolean refusesEncoding() {
        return refusesEncoding;
    }

    /** Whether the peer is certain to hold no more than it confirmed. After a time-out, it may hold what was under way. */
    @Internal
    public boolean storedOnlyConfirmed() {
        return permanent || answered || !reachedPeer();
    }

    @Internal
    public boolean reachedPeer() {
        return !unconnected && ExceptionUtils.indexOfType(this, ConnectException.class) < 0;
    }

    SendException asAnswer() {
        answered = true;
        return this;
    }

    SendException beforeAssociation(boolean before) {
        unconnected = before;
        return this;
    }

    SendException after(int confirmedFiles) {
        confirmed = confirmedFiles;
        return this;
    }

    SendException ofEncoding(boolean refused) {
        refusesEncoding = refused;
        return this;
    }
}
