package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.metrics.Metrics;

/** The configured destinations, by name. */
public record Destinations(List<DestinationClient> all, Metrics metrics) {
    public Optional<DestinationClient> named(String name) {
        return all.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** Deliveries go one at a time, so a destination that hangs is given only a share of the time of the others. */
    public void store(String name, List<Path> files) throws IOException {
        named(name)
                .orElseThrow(() -> new IOException("The destination " + name + " is not configured"))
                .store(files, all.size() > 1, metrics);
    }
}
