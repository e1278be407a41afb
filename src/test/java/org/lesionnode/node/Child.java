package org.lesionnode.node;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.lesionnode.LoopbackOnly;

/** A node, a worker or a broker in a process of its own, so that it can be killed. */
final class Child implements AutoCloseable {
    private record Watch(String words, CompletableFuture<Void> seen) {}

    private final Process process;
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final List<Watch> watches = new ArrayList<>();

    /** The settings are those that {@link ChildMain} reads. */
    Child(String role, Path temporary, Map<String, ?> settings) throws IOException {
        this(role, temporary, settings, List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    }

    Child(String role, Path temporary, Map<String, ?> settings, List<String> javaOptions) throws IOException {
        List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
        command.addAll(javaOptions);
        command.add("-Djava.io.tmpdir=" + temporary);
        settings.forEach((name, value) -> command.add("-D" + name + "=" + value));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), ChildMain.class.getName(), role));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        if (settings.containsKey("clockStep")) {
            builder.environment()
                    .put("LD_PRELOAD", LoopbackOnly.compiled("stepped_clock").toString());
            builder.environment().put("CLOCK_STEP", settings.get("clockStep").toString());
        }
        process = builder.start();
        Thread reader = new Thread(this::readLines);
        reader.setDaemon(true);
        reader.start();
    }

    private void readLines() {
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            output.lines().forEach(this::note);
        } catch (IOException | UncheckedIOException killed) {
            note(killed.toString());
        }
    }

    private synchronized void note(String line) {
        lines.add(line);
        watches.stream()
                .filter(watch -> line.contains(watch.words()))
                .forEach(watch -> watch.seen().complete(null));
    }

    synchronized CompletableFuture<Void> says(String words) {
        Watch watch = new Watch(words, new CompletableFuture<>());
        if (lines.stream().anyMatch(line -> line.contains(words))) {
            watch.seen().complete(null);
        }
        watches.add(watch);
        return watch.seen();
    }

    Child await(String words) {
        await(says(words));
        return this;
    }

    void await(CompletableFuture<?> event) {
        event.orTimeout(TestNode.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .exceptionally(timeout -> {
                    throw new AssertionError("It did not happen. The process said:\n" + String.join("\n", lines));
                })
                .join();
    }

    Process process() {
        return process;
    }

    /** SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
