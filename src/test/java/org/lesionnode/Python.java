package org.lesionnode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a script of src/test/python, which may import the training package. */
public final class Python {
    private Python() {}

    /** Returns what the script printed. */
    public static String run(String script, List<String> modules, Object... arguments) throws IOException {
        List<String> words =
                new ArrayList<>(List.of(Needs.python(modules.toArray(String[]::new)), "src/test/python/" + script));
        List.of(arguments).forEach(argument -> words.add(argument.toString()));
        Path errors = Files.createTempFile("python", ".log");
        try {
            ProcessBuilder builder = new ProcessBuilder(words).redirectError(errors.toFile());
            builder.environment().put("PYTHONPATH", "models/training");
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as(Files.readString(errors))
                    .isZero();
            return output;
        } finally {
            Files.delete(errors);
        }
    }
}
