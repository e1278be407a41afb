package org.lesionnode.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.ChangeDecider;
import org.lesionnode.analysis.WantedSeries;
import picocli.CommandLine.Option;

/** The flags that choose the model packs. */
public final class PackOptions {
    @Option(names = "--model", paramLabel = "PACK", description = "A model pack's name under models/, or its folder.")
    @Nullable
    String model;

    @Option(names = "--mp2rage-model", paramLabel = "PACK", description = "The pack for visits that have an MP2RAGE.")
    @Nullable
    String mp2rageModel;

    @Option(
            names = "--change-method",
            paramLabel = "rules|paper|PACK",
            description = "What decides on changes between visits. Default: rules.")
    @Nullable
    String changeMethod;

    ChangeDecider changeDecider(Configuration configuration) {
        String name = configuration.with("follow-up.method", changeMethod).text("follow-up.method");
        return ChangeDecider.named(name, PackOptions::folder);
    }

    Path lesionPack(Configuration configuration) {
        return folder(configuration.with("analysis.model", model).text("analysis.model"));
    }

    @Nullable
    Path mp2ragePack(Configuration configuration) {
        return configuration
                .with("analysis.mp2rage-model", mp2rageModel)
                .optional("analysis.mp2rage-model", PackOptions::folder)
                .orElse(null);
    }

    public WantedSeries wantedSeries(Configuration configuration) {
        return WantedSeries.by(lesionPack(configuration), mp2ragePack(configuration));
    }

    static Path folder(String nameOrFolder) {
        Path shipped = Home.resolve("models").resolve(nameOrFolder);
        return Files.isDirectory(shipped) ? shipped : Path.of(nameOrFolder);
    }
}
