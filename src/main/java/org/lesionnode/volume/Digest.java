package org.lesionnode.volume;

import org.apache.commons.codec.digest.DigestUtils;

/** Checksums of files. */
public final class Digest {
    private Digest() {}

    public static String sha256(byte[] bytes) {
        return DigestUtils.sha256Hex(bytes);
    }
}
