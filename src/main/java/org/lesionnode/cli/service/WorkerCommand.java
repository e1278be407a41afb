package org.lesionnode.cli.service;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lesionnode.cli.config.AnalysisOptions;
import org.lesionnode.cli.config.Configuration;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.config.NodeConfiguration;
import org.lesionnode.node.BrokerSettings;
import org.lesionnode.node.Worker;
import org.lesionnode.node.WorkerSettings;
import org.lesionnode.volume.UnusableInputException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "worker",
        description = {
            "Analyses studies from an external broker. Any number can share one node's queue.",
            "The password is broker.password in the configuration, or LESIONNODE_BROKER_PASSWORD."
        })
public final class WorkerCommand implements Callable<Integer> {
    @Option(names = "--broker", paramLabel = "URL", description = "The broker, as tcp://HOST:PORT.")
    private @Nullable String url;

    @Mixin
    private final ConfigurationOption configuration = new ConfigurationOption();

    @Mixin
    private final AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration keys = configuration.load().with("broker.url", url).with("broker.listen", "");
        NodeConfiguration configured = new NodeConfiguration(keys);
        BrokerSettings broker = configured.broker();
        if (broker.url() == null) {
            throw new UnusableInputException("A worker needs a broker: pass --broker, or set broker.url");
        }
        WorkerSettings settings = configured.worker(analysis.settings(keys));

        Worker worker = Worker.start(broker, settings, configured.routes());
        LoggerFactory.getLogger(Worker.class).info("Taking studies from {}", broker);
        ShutdownHook.run(worker);
        return ExitCode.OK;
    }
}
