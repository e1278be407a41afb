package org.lesionnode.node.web;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.FilenameUtils;
import org.lesionnode.Internal;

/** The answer to a {@link Request}. */
public final class Reply {
    private static final Map<String, String> TYPES = Map.of(
            "png", "image/png",
            "svg", "image/svg+xml",
            "pdf", "application/pdf",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8");

    final int status;
    final String type;
    final byte[] body;

    private Reply(int status, String type, byte[] body) {
        this.status = status;
        this.type = type;
        this.body = body;
    }

    public static Reply of(int status, String type, String body) {
        return new Reply(status, type + "; charset=utf-8", body.getBytes(StandardCharsets.UTF_8));
    }

    public static Reply text(int status, String line) {
        return of(status, "text/plain", line + "\n");
    }

    @Internal
    public boolean isOk() {
        return status == 200;
    }

    public static Reply file(Path file) throws IOException {
        return named(file.toString(), Files.readAllBytes(file));
    }

    @Internal
    public static Reply bytes(byte[] content) {
        return named("", content);
    }

    static Reply named(String name, byte[] content) {
        return new Reply(
                200, TYPES.getOrDefault(FilenameUtils.getExtension(name), "application/octet-stream"), content);
    }
}
