package org.lesionnode.dicom.net;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.lesionnode.volume.UnusableInputException;

/** What a DICOMweb server is shown. It is no record, so that it cannot be printed by accident. */
public final class WebCredentials {
    private final String authorization;

    private WebCredentials(String authorization) {
        this.authorization = authorization;
    }

    public static WebCredentials basic(String user, String password) {
        if (user.contains(":")) {
            throw new UnusableInputException("a user's name has no colon");
        }
        byte[] pair = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
        return new WebCredentials("Basic " + Base64.getEncoder().encodeToString(pair));
    }

    public static WebCredentials bearer(String token) {
        if (!token.matches("[\\x21-\\x7E]+")) {
            throw new UnusableInputException("a token is ASCII without spaces; leave out the word Bearer");
        }
        return new WebCredentials("Bearer " + token);
    }

    String authorization() {
        return authorization;
    }
}
