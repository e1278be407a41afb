package org.lesionnode.cli.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code serve} and {@code check} share. */
public final class NodeOptions {
    @Option(names = "--port", paramLabel = "PORT", description = "The DICOM port. Default: 11112.")
    private @Nullable Integer port;

    @Option(names = "--ae-title", paramLabel = "AET", description = "The node's AE title. Default: LESIONNODE.")
    private @Nullable String aeTitle;

    @Option(
            names = "--pacs",
            paramLabel = "AET@HOST:PORT",
            description = "Where results go; or a DICOMweb URL. Without it they stay in the data folder.")
    private @Nullable String pacs;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder. Default: data.")
    private @Nullable Path data;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port of the status page, the API, /health and /metrics. Default: 8080.")
    private @Nullable Integer httpPort;

    @Option(
            names = "--quiet-seconds",
            paramLabel = "N",
            description = "A study is complete when nothing has come for so long. Default: 60.")
    private @Nullable Integer quietSeconds;

    @Mixin
    private final ConfigurationOption configuration = new ConfigurationOption();

    public Configuration load() {
        return configuration
                .load()
                .with("dicom.port", port)
                .with("dicom.ae-title", aeTitle)
                .with("dicom.quiet-seconds", quietSeconds)
                .with("pacs.address", pacs)
                .with("storage.folder", data)
                .with("http.port", httpPort);
    }
}
