package org.lesionnode.node.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.lesionnode.node.files.DurableFiles;
import org.lesionnode.volume.UnusableInputException;

/** The key of the catalogue's patient digests. It lies in a file of its own, so a copy of the catalogue reveals no ID. */
final class PatientSecret {
    private static final int BYTES = 32;

    private final byte[] key;

    private PatientSecret(byte[] key) {
        this.key = key;
    }

    /** With {@code inUse}, the catalogue has digests that only the existing key can match. */
    static PatientSecret in(Path file, boolean inUse) throws IOException {
        if (!Files.exists(file)) {
            if (inUse) {
                throw new UnusableInputException(
                        file + " is missing, so no kept visit could be found: restore it from a backup");
            }
            byte[] fresh = new byte[BYTES];
            new SecureRandom().nextBytes(fresh);
            DurableFiles.move(
                    Files.write(Files.createTempFile(file.resolveSibling("scratch"), "key", null), fresh), file);
        }
        byte[] key = Files.readAllBytes(file);
        if (key.length != BYTES) {
            throw new UnusableInputException(file + " is damaged: restore it from a backup");
        }
        return new PatientSecret(key);
    }

    /** Of a plain digest, so that the digests of earlier releases could be migrated. Empty stays empty. */
    String keyed(String digest) {
        return digest.isEmpty() ? "" : new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmacHex(digest);
    }
}
