package org.lesionnode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** dcmtk's network programs, which stand in for a scanner. */
public final class Dcmtk {
    private Dcmtk() {}

    public record Run(int status, String output) {}

    public static ProcessBuilder command(String program, List<?> arguments) {
        // pynetdicom puts programs of the same names on the PATH.
        Path installed = Path.of(Needs.program("dcmdump")).resolveSibling(program);
        List<String> words =
                new ArrayList<>(List.of(Files.exists(installed) ? installed.toString() : Needs.program(program)));
        arguments.forEach(argument -> words.add(argument.toString()));
        ProcessBuilder builder = new ProcessBuilder(words).redirectErrorStream(true);
        // Without it, every message waits 40 ms for a delayed acknowledgement.
        builder.environment().put("TCP_NODELAY", "1");
        return program.equals("storescp") ? LoopbackOnly.confine(builder) : builder;
    }

    public static Run run(String program, List<?> arguments) throws IOException {
        Process process = command(program, arguments).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        return new Run(process.onExit().join().exitValue(), output);
    }

    /** Sends a file, or every file under a folder, in one association. */
    public static Run store(String calledTitle, int port, Path files, Object... options) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(List.of("--required", "+sd", "+r", "-aec", calledTitle, Loopback.HOST, port, files));
        return run("storescu", arguments);
    }
}
