package org.lesionnode.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.Analysis;
import org.lesionnode.node.Node;
import org.lesionnode.node.NodeSettings;
import org.lesionnode.node.WorkerSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = {
            "Runs the node: receives studies, analyses them, and sends the results to the PACS.",
            "It listens on loopback until the configuration gives it an address and its allowed callers."
        })
final class ServeCommand implements Callable<Integer> {
    @Option(names = "--port", paramLabel = "PORT", description = "The DICOM port. Default: 11112.")
    private @Nullable Integer port;

    @Option(names = "--ae-title", paramLabel = "AET", description = "The node's AE title. Default: LESIONNODE.")
    private @Nullable String aeTitle;

    @Option(
            names = "--pacs",
            paramLabel = "AET@HOST:PORT",
            description = "Where results go. Without it they stay in the data folder.")
    private @Nullable String pacs;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder. Default: data.")
    private @Nullable Path data;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port of /, /health and /metrics, on loopback. Default: 8080.")
    private @Nullable Integer httpPort;

    @Option(
            names = "--quiet-seconds",
            paramLabel = "N",
            description = "A study is complete when nothing has come for so long. Default: 60.")
    private @Nullable Integer quietSeconds;

    @Mixin
    private final ConfigurationOption configuration = new ConfigurationOption();

    @Mixin
    private final AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration keys = configuration
                .load()
                .with("dicom.port", port)
                .with("dicom.ae-title", aeTitle)
                .with("dicom.quiet-seconds", quietSeconds)
                .with("pacs.address", pacs)
                .with("storage.folder", data)
                .with("http.port", httpPort);
        NodeConfiguration configured = new NodeConfiguration(keys);
        NodeSettings settings = configured.node(analysis.packs);
        int attempts = configured.attempts();
        // The models are never closed: an analysis may still be using them when the process ends.
        WorkerSettings worker = keys.isOn("worker.enabled")
                ? new WorkerSettings(Analysis.open(analysis.settings(keys)), attempts)
                : null;

        Node node = Node.start(settings, worker);
        announce(node, settings);
        UntilStopped.run(node);
        return ExitCode.OK;
    }

    private static void announce(Node node, NodeSettings settings) {
        Logger log = LoggerFactory.getLogger(Node.class);
        log.info(
                "Data is in {}, and the queues are in {}",
                settings.storage().folder().toAbsolutePath(),
                settings.broker());
        settings.delivery().destinations().values().forEach(client -> log.info("Results go to {}", client.peer()));
        if (settings.delivery().destinations().isEmpty()) {
            log.warn("No PACS is set, so results stay in the data folder");
        }
        log.info(
                "Listening as {}@{}:{}; the status is at http://127.0.0.1:{}/",
                settings.listening().title(),
                settings.listening().address().getHostString(),
                node.dicomPort(),
                node.httpPort());
    }
}
