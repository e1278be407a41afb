package org.lesionnode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lesionnode.dicom.Peers;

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
            library = compiled("loopback_only");
        }
        return library;
    }

    /** A file of src/test/c, as a library to preload. */
    public static Path compiled(String name) {
        try {
            Path built = Files.createTempFile(name, ".so");
            built.toFile().deleteOnExit();
            Peers.run(Needs.program("cc"), "-shared", "-fPIC", "-o", built, "src/test/c/" + name + ".c");
            return built;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
