package org.lesionnode.node.web;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** PBKDF2 with HMAC-SHA-256, written as {@code pbkdf2-sha256$ITERATIONS$SALT$HASH}. */
final class PasswordHash {
    static final Pattern FORM =
            Pattern.compile("pbkdf2-sha256\\$([1-9]\\d{0,6})\\$(\\p{XDigit}{32})\\$(\\p{XDigit}{64})");

    private static final int ITERATIONS = 600_000;
    private static final SecureRandom RANDOM = new SecureRandom();

    /** Matches no password, in the usual time: an unknown name must not be answered sooner. */
    static final String OF_NOBODY = "pbkdf2-sha256$" + ITERATIONS + "$" + "0".repeat(32) + "$" + "0".repeat(64);

    private PasswordHash() {}

    static String of(String password) {
        byte[] salt = new byte[16];
        RANDOM.nextBytes(salt);
        return String.join(
                "$",
                "pbkdf2-sha256",
                String.valueOf(ITERATIONS),
                HexFormat.of().formatHex(salt),
                HexFormat.of().formatHex(derive(password, salt, ITERATIONS)));
    }

    static boolean matches(String password, String hash) {
        Matcher parts = FORM.matcher(hash);
        return parts.matches()
                && MessageDigest.isEqual(
                        derive(password, HexFormat.of().parseHex(parts.group(2)), Integer.parseInt(parts.group(1))),
                        HexFormat.of().parseHex(parts.group(3)));
    }

    private static byte[] derive(String password, byte[] salt, int iterations) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 256))
                    .getEncoded();
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException(missing);
        }
    }
}
