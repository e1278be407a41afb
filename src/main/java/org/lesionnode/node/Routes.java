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
                PluginHelper.getRoutesLoader(camel)
                        .loadRoutes(ResourceHelper.fromString(file.getFileName().toString(), Files.readString(file)));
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

    Consumer consumerOf(String route) {
        return camel.getRoute(route).getConsumer();
    }

    @Override
    public void close() {
        camel.stop();
    }
}
