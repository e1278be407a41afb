package org.lesionnode.cli.admin;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.cli.config.ConfigurationOption;
import org.lesionnode.cli.config.NodeConfiguration;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that find a node's data folder. */
final class DataOptions {
    @Option(names = "--data", paramLabel = "DIR", description = "The data folder. Default: storage.folder.")
    private @Nullable Path data;

    @Mixin
    private final ConfigurationOption configuration = new ConfigurationOption();

    NodeConfiguration load() {
        return new NodeConfiguration(configuration.load().with("storage.folder", data));
    }
}
