package org.lesionnode.node;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.FileUtils;
import org.lesionnode.node.files.ScratchFolder;
import org.lesionnode.node.files.WorkerScratch;
import org.lesionnode.node.queue.Broker;
import org.lesionnode.node.queue.QueueMessageConverter;
import org.lesionnode.node.routing.RouteFiles;
import org.lesionnode.node.routing.Routes;

/** Analyses studies from a broker on another machine. It opens no port, and keeps nothing. */
public final class Worker implements Closeable {

    private final Resources resources;

    private Worker(Resources resources) {
        this.resources = resources;
    }

    /** A broker that is not there yet is waited for. */
    public static Worker start(BrokerSettings settings, WorkerSettings worker, Path routes) throws IOException {
        String url = Objects.requireNonNull(settings.url(), "A worker needs an external broker");
        return Resources.assemble(resources -> {
            ScratchFolder scratch = resources
                    .add(new WorkerScratch(FileUtils.getTempDirectory().toPath()))
                    .folder();
            Broker broker = resources.add(settings.connect(url));
            resources.add(new Routes(
                    RouteFiles.ofWorker(routes),
                    Map.of("jms", broker.component(new QueueMessageConverter(scratch))),
                    List.of(worker.processor(scratch))));
            return new Worker(resources);
        });
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
