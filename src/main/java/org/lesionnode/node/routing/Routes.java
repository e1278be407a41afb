package org.lesionnode.node.routing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.text.WordUtils;
import org.lesionnode.Causes;
import org.lesionnode.dicom.net.StoreServer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs YAML routes. Each bean is known to them by its class's name, with a small first letter. */
public final class Routes implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

    /** Work that takes longer is simply done again after the next start. */
    private static final int SHUTDOWN_SECONDS = 3;

    private final CamelContext camel = new DefaultCamelContext();

    public Routes(List<Path> files, Map<String, Component> components, List<Object> beans) throws IOException {
        camel.setStreamCaching(false);
        camel.getShutdownStrategy().setTimeout(SHUTDOWN_SECONDS);
        camel.getShutdownStrategy().setSuppressLoggingOnTimeout(true);
        camel.addComponent("timer", new MonotonicTimers());
        components.forEach(camel::addComponent);
        beans.forEach(bean ->
                camel.getRegistry().bind(WordUtils.uncapitalize(bean.getClass().getSimpleName()), bean));
        LegacyNames.addTo(camel, beans);
        try {
            load(files, camel);
            camel.start();
        } catch (Exception failure) {
            camel.stop();
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException plain) {
                    throw plain;
                }
            }
            throw new IOException("The routes cannot start: " + Causes.of(failure), failure);
        }
    }

    /** Parses the files, and starts nothing. */
    public static void requireReadable(List<Path> files) throws IOException {
        CamelContext idle = new DefaultCamelContext();
        try {
            load(files, idle);
        } finally {
            idle.stop();
        }
    }

    /** A site's file that repeats a route's id is most likely a backup copy, which must not replace the original. */
    private static void load(List<Path> files, CamelContext camel) throws IOException {
        for (Path file : files) {
            List<String> repeated = RouteFiles.isShipped(file)
                    ? List.of()
                    : idsIn(file).stream().filter(idsIn(camel)::contains).toList();
            if (repeated.isEmpty()) {
                load(file, camel);
            } else {
                LOG.warn(
                        "{} is not loaded: another file has the route {}. Change the id, or remove the file",
                        file,
                        repeated.get(0));
            }
        }
    }

    private static List<String> idsIn(Path file) throws IOException {
        CamelContext idle = new DefaultCamelContext();
        try {
            load(file, idle);
            return idsIn(idle);
        } finally {
            idle.stop();
        }
    }

    private static List<String> idsIn(CamelContext camel) {
        return ((ModelCamelContext) camel)
                .getRouteDefinitions().stream()
                        .map(RouteDefinition::getId)
                        .filter(Objects::nonNull)
                        .toList();
    }

    private static void load(Path file, CamelContext camel) throws IOException {
        // Camel picks its parser by all that follows the name's first dot, and takes no byte-order mark.
        String name = FilenameUtils.getBaseName(file.toString()).replace('.', '-') + ".yaml";
        try {
            String text = Files.readString(file).replace("\uFEFF", "");
            PluginHelper.getRoutesLoader(camel).loadRoutes(ResourceHelper.fromString(name, text));
        } catch (Exception malformed) {
            throw new IOException(
                    "The routes cannot start: " + file + ": "
                            + Causes.of(malformed).replace(file + ": ", ""),
                    malformed);
        }
    }

    /** The Storage SCP that the route {@code receive} listens with. */
    public StoreServer scp() {
        return ((DicomConsumer) camel.getRoute("receive").getConsumer()).server();
    }

    @Override
    public void close() {
        camel.stop();
    }
}
