package org.lesionnode.node.web;

import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.lesionnode.node.files.SafeNames;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks HTTP Basic credentials against the shared password and the named accounts. */
final class SignIn {
    /** With seconds to wait, the password was not looked at. */
    record SignInResult(@Nullable User user, long secondsToWait) {}

    private static final Logger LOG = LoggerFactory.getLogger(SignIn.class);
    private static final String BASIC = "Basic ";
    private static final SignInResult NOBODY = new SignInResult(null, 0);

    private final WebSettings settings;
    private final User shared;
    /** By address and name, so that nobody elsewhere can lock a reader out. */
    private final Failures ofName = new Failures(5, System::nanoTime);

    private final Failures ofAddress = new Failures(20, System::nanoTime);
    /** A hash takes too long for every request. These are digests of a hash with the password that matched it. */
    private final Set<String> verified = new HashSet<>();

    SignIn(WebSettings settings) {
        this.settings = settings;
        shared = new User(settings.user(), User.Role.ADMINISTRATOR, "");
    }

    SignInResult of(@Nullable String authorization, InetAddress client) {
        if (settings.password() == null && settings.accounts() == null) {
            return new SignInResult(new User("anonymous", User.Role.ADMINISTRATOR, ""), 0);
        }
        if (authorization == null || !authorization.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            return NOBODY;
        }
        try {
            String[] pair = new String(
                            Base64.getDecoder()
                                    .decode(authorization
                                            .substring(BASIC.length())
                                            .strip()),
                            StandardCharsets.UTF_8)
                    .split(":", 2);
            return pair.length == 2 ? check(pair[0], pair[1], client.getHostAddress()) : NOBODY;
        } catch (IllegalArgumentException notBase64) {
            return NOBODY;
        }
    }

    // One at a time, so that guesses in parallel gain nothing.
    private synchronized SignInResult check(String name, String password, String address) {
        String key = address + " " + SafeNames.digestOf(name);
        AccountFile.Account account = accountOf(name);
        String hash = account == null ? PasswordHash.OF_NOBODY : account.hash();
        boolean isShared = account == null && settings.password() != null && name.equals(settings.user());
        String proof = DigestUtils.sha256Hex(name + hash + password);
        long wait =
                Math.max(ofName.secondsToWait(key), verified.contains(proof) ? 0 : ofAddress.secondsToWait(address));
        if (wait > 0) {
            return new SignInResult(null, wait);
        }
        if (verified.contains(proof)
                || (isShared
                        ? isSharedPassword(password)
                        : settings.accounts() != null && PasswordHash.matches(password, hash))) {
            verified.add(proof);
            // The failures stay counted: behind a proxy, a signed-in page must not wipe out another's guesses.
            return new SignInResult(account == null ? shared : account.user(), 0);
        }
        ofName.add(key);
        ofAddress.add(address);
        // What is typed as an unknown name is often a password.
        LOG.warn("A sign-in from {} as {} failed", address, account != null || isShared ? name : "an unknown user");
        return NOBODY;
    }

    private boolean isSharedPassword(String given) {
        return MessageDigest.isEqual(
                DigestUtils.sha256(given), DigestUtils.sha256(String.valueOf(settings.password())));
    }

    private AccountFile.@Nullable Account accountOf(String name) {
        Path file = settings.accounts();
        try {
            return file == null ? null : new AccountFile(file).read().get(name);
        } catch (UnusableInputException unreadable) {
            LOG.error("No named account can sign in. {}", unreadable.getMessage());
            return null;
        }
    }
}
