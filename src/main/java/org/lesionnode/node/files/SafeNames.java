package org.lesionnode.node.files;

import java.nio.charset.StandardCharsets;
import org.lesionnode.dicom.InstanceIdentity;
import org.lesionnode.volume.Digest;

/** A sender's string never becomes a path or a key; its digest does. */
public final class SafeNames {
    private static final int DIGEST_DIGITS = 24;

    private SafeNames() {}

    public static String digestOf(String uid) {
        return Digest.sha256(uid.getBytes(StandardCharsets.UTF_8)).substring(0, DIGEST_DIGITS);
    }

    public static String imageFileOf(InstanceIdentity identity) {
        return digestOf(identity.sopInstanceUid()) + ".dcm";
    }

    /** Checks a name that came in a message, before it is used as a file's. */
    public static String requirePlain(String name) {
        if (!name.matches("\\w[\\w.-]{0,99}")) {
            throw new IllegalArgumentException("A name in a message is not a plain file name");
        }
        return name;
    }

    /** Text that may quote a sender, fit for one line of a log. */
    public static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    }
}
