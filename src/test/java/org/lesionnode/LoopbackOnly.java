package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps Orthanc and storescp, which have no setting for an address, from listening on every interface. */
public final class LoopbackOnly {
    private static Path library;

    private LoopbackOnly() {}

    public static ProcessBuilder confine(ProcessBuilder server) {
        // LD_PRELOAD splits at spaces, which the checkout's path may hold, so the library lies elsewhere.
        server.environment().put("LD_PRELOAD", library().toString());
        return server;
    }

    private static synchronized Path library() {
        if (library == null) {
            try {
                Path built = Files.createTempFile("loopback-only", ".so");
                built.toFile().deleteOnExit();
                Process compiler = new ProcessBuilder(
                                Needs.program("cc"),
                                "-shared",
                                "-fPIC",
                                "-o",
                                built.toString(),
                                "src/test/c/loopback_only.c")
                        .redirectErrorStream(true)
                        .start();
                String said = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                assertThat(compiler.onExit().join().exitValue()).as(said).isZero();
                library = built;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return library;
    }
}
