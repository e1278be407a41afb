package org.lesionnode.cli.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --config} flag. A command lays its own flags over the result, with {@link Configuration#with}. */
public final class ConfigurationOption {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A YAML file with the keys that differ from config/lesion-node.yaml.")
    private @Nullable Path file;

    public Configuration load() {
        Configuration defaults = Configuration.defaults();
        return (file == null ? defaults : defaults.withFile(file)).withEnvironment(System.getenv());
    }
}
