package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Consumer;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;

/** Runs YAML routes over the components and the steps that they name. */
final class Routes implements Closeable {
    /** Work that takes longer is simply done again after the next start. */
    private static final int SHUTDOWN_SECONDS = 3;

    private final CamelContext camel = new DefaultCamelContext();

    Routes(List<Path> files, Map<String, Component> components, Map<String, Object> steps) throws IOException {
        camel.setStreamCaching(false);
        camel.getShutdownStrategy().setTimeout(SHUTDOWN_SECONDS);
        camel.getShutdownStrategy().setSuppressLoggingOnTimeout(true);
        components.forEach(camel::addComponent);
        steps.forEach(camel.getRegistry()::bind);
        try {
            for (Path file : files) {
                load(file, camel);
            }
            camel.start();
        } catch (Exception failure) {
            camel.stop();
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException plain) {
                    throw plain;
                }
            }
            throw new IOException("The routes cannot start: " + failure.getMessage(), failure);
        }
    }

    /** Parses the files, and starts nothing. */
    static void requireReadable(List<Path> files) throws IOException {
        CamelContext idle = new DefaultCamelContext();
        try {
            for (Path file : files) {
                load(file, idle);
            }
        } finally {
            idle.stop();
        }
    }

    private static void load(Path file, CamelContext camel) throws IOException {
        String text = Files.readString(file);
        try {
            PluginHelper.getRoutesLoader(camel)
                    .loadRoutes(ResourceHelper.fromString(file.getFileName().toString(), text));
        } catch (Exception malformed) {
            throw new IOException("The routes cannot start: " + file + ": " + malformed.getMessage(), malformed);
        }
    }

    Consumer consumerOf(String route) {
        return camel.getRoute(route).getConsumer();
    }

    @Override
    public void close() {
        camel.stop();
    }
}
