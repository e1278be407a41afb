package org.lesionnode.node.web;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lesionnode.volume.UnusableInputException;

/**
 * A request that the gate has let in.
 *
 * @param method GET for HEAD too
 * @param parameters of the query, and of a form in the body
 * @param trusted false only for an open path that is called without the password
 * @param user absent unless it is trusted
 */
public record Request(
        String method,
        String path,
        Map<String, String> parameters,
        boolean trusted,
        @Nullable User user) {
    @Deprecated
    public Request(String method, String path, Map<String, String> parameters, boolean trusted) {
        this(method, path, parameters, trusted, null);
    }

    static Request of(String method, URI uri, String form, @Nullable User user) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : (Objects.toString(uri.getRawQuery(), "") + "&" + form).split("&", -1)) {
            String[] parts = pair.split("=", 2);
            try {
                parameters.put(parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
            } catch (IllegalArgumentException malformed) {
                throw new UnusableInputException("The form is not URL-encoded.", malformed);
            }
        }
        return new Request(method, Objects.toString(uri.getPath(), ""), parameters, user != null, user);
    }

    /** Empty when it is not given. */
    public String text(String name) {
        return parameters.getOrDefault(name, "").strip();
    }

    /** Throws {@link UnusableInputException}, which is answered with 400. */
    public int number(String name, int usual, int most) {
        String text = text(name);
        if (text.isEmpty()) {
            return usual;
        }
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > most) {
            throw new UnusableInputException(name + " is a whole number from 0 to " + most);
        }
        return Integer.parseInt(text);
    }
}
