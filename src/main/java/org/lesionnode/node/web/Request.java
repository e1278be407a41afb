package org.lesionnode.node.web;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.lesionnode.volume.UnusableInputException;

/**
 * A request that the gate has let in.
 *
 * @param method GET for HEAD too
 * @param trusted false only for an open path that is called without the password
 */
public record Request(String method, String path, Map<String, String> parameters, boolean trusted) {
    static Request of(String method, URI uri, boolean trusted) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : Objects.toString(uri.getRawQuery(), "").split("&", -1)) {
            String[] parts = pair.split("=", 2);
            parameters.put(parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
        }
        return new Request(method, Objects.toString(uri.getPath(), ""), parameters, trusted);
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
