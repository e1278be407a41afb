package org.lesionnode.cli.service;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.cli.config.NodeOptions;
import org.lesionnode.node.Destination;
import org.lesionnode.node.Node;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.node.WorkerSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "serve",
        description = {
            "Runs the node: receives studies, analyses them, and sends the results to the PACS.",
            "It listens on loopback until the configuration gives it an address and its allowed callers."
        })
public final class ServeCommand implements Callable<Integer> {
    @Mixin
    private final NodeOptions options = new NodeOptions();

    @Mixin
    private final AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration keys = options.load();
        NodeConfiguration configured = new NodeConfiguration(keys);
        NodeSettings settings = configured.node(analysis.packs);
        WorkerSettings worker = keys.isOn("worker.enabled") ? configured.worker(analysis.settings(keys)) : null;

        Node node = Node.start(settings, worker);
        announce(node, settings);
        ShutdownHook.run(node);
        return ExitCode.OK;
    }

    private static void announce(Node node, NodeSettings settings) {
        Logger log = LoggerFactory.getLogger(Node.class);
        log.info(
                "Data is in {}, and the queues are in {}",
                settings.storage().folder().toAbsolutePath(),
                settings.broker());
        for (Destination each : settings.delivery().all()) {
            log.info("Results go to {}: {}", each.archive().address(), String.join(", ", each.outputKeys()));
        }
        if (settings.followUp().archive() != null) {
            log.info("Priors come from {}", settings.followUp().archive());
        }
        if (settings.delivery().all().isEmpty()) {
            log.warn("No PACS is set, so results stay in the data folder");
        }
        log.info(
                "Listening as {}@{}:{}; the status is at {}",
                settings.listening().title(),
                settings.listening().address().getHostString(),
                node.dicomPort(),
                settings.web().url(node.httpPort()));
    }
}
