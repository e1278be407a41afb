package org.lesionnode;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What a test needs from outside the checkout. Absence skips the test by name; under CI=true it fails it. */
public final class Needs {
    private Needs() {}

    /** A file or folder of the reference material that lies beside the checkout. */
    public static Path shared(String relative) {
        Path path = Path.of("..", "shared", relative).toAbsolutePath().normalize();
        return Files.exists(path) ? path : missing("../shared/" + relative);
    }

    /** A file that a system package installs. */
    public static Path file(String path) {
        return Files.exists(Path.of(path)) ? Path.of(path) : missing(path);
    }

    /** A program on the PATH, or where Debian keeps servers. */
    public static String program(String name) {
        return Stream.concat(Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1)), Stream.of("/usr/sbin"))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> missing("the program " + name))
                .toString();
    }

    /** The PATH's Python, when it has these modules. */
    public static String python(String... modules) {
        String python = program("python3");
        String check = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
        try {
            List<String> command = Stream.concat(Stream.of(python, "-c", check), Stream.of(modules))
                    .toList();
            if (new ProcessBuilder(command).start().waitFor() != 0) {
                missing("the Python modules " + String.join(", ", modules));
            }
            return python;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(interruption);
        }
    }

    private static Path missing(String what) {
        return "true".equals(System.getenv("CI")) ? fail("CI needs " + what) : abort("Needs " + what);
    }
}
