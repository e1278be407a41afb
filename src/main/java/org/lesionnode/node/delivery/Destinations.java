package org.lesionnode.node.delivery;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.metrics.Metrics;

/** The configured destinations, by name. */
public record Destinations(List<DestinationClient> all, ScratchFolder scratch, Metrics metrics) {
    public Optional<DestinationClient> named(String name) {
        return all.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    public boolean anyRejects() {
        return all.stream().anyMatch(DestinationClient::takesRejectionNotes);
    }

    /** There are no files for a delivery that was superseded as its turn came. */
    public void store(String name, List<Path> files) throws IOException {
        if (files.isEmpty()) {
            return;
        }
        DestinationClient destination =
                named(name).orElseThrow(() -> new IOException("The destination " + name + " is not configured"));
        long start = System.nanoTime();
        boolean confirmed = false;
        try {
            destination.store(files, scratch);
            confirmed = true;
        } finally {
            metrics.attempt(confirmed, Duration.ofNanos(System.nanoTime() - start));
        }
    }
}
