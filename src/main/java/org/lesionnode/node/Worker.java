package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Analyses studies from a broker on another machine. It opens no port, and keeps nothing. */
public final class Worker implements Closeable {
    static final String ROUTE_FILE = "2-analyse.yaml";

    private final Resources resources;

    private Worker(Resources resources) {
        this.resources = resources;
    }

    /** A broker that is not there yet is waited for. */
    public static Worker start(BrokerSettings settings, WorkerSettings worker, Path routes) throws IOException {
        String url = Objects.requireNonNull(settings.url(), "A worker needs an external broker");
        return Resources.assemble(resources -> {
            Scratch scratch = resources.add(Scratch.forWorker());
            Broker broker = resources.add(new Broker(url, settings));
            resources.add(new Routes(
                    List.of(routes.resolve(ROUTE_FILE)),
                    Map.of("jms", broker.component(new Envelopes(scratch))),
                    Map.of("analyst", new Analyst(worker, scratch))));
            return new Worker(resources);
        });
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
