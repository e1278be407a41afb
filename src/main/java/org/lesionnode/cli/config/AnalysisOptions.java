package org.lesionnode.cli.config;

import org.jspecify.annotations.Nullable;
import org.lesionnode.analysis.AnalysisSettings;
import org.lesionnode.inference.Device;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that analyses. */
public final class AnalysisOptions {
    @Mixin
    public PackOptions packs = new PackOptions();

    @Option(names = "--threads", paramLabel = "N", description = "Threads for one analysis; 0 for every core.")
    @Nullable
    Integer threads;

    @Option(
            names = "--device",
            paramLabel = "auto|cpu|N",
            description = "Where the networks run: GPU number N, the CPU, or a GPU if one works (the default).")
    @Nullable
    String device;

    @Option(
            names = "--threshold",
            paramLabel = "P",
            description = "A voxel is lesion above this probability. Default: the pack's.")
    @Nullable
    Double threshold;

    @Option(
            names = {"--lesion-threshold", "--lesion_threshold"},
            paramLabel = "MM3",
            description = "The smallest lesion that is kept.")
    @Nullable
    Double smallestLesionMm3;

    @Option(
            names = "--clipping",
            arity = "2",
            paramLabel = "PERCENTILE",
            description = "The low and high percentile to which images are clipped. Default: the pack's.")
    double @Nullable [] clipping;

    public AnalysisSettings settings(Configuration configuration) {
        Configuration merged = configuration
                .with("analysis.threads", threads)
                .with("analysis.device", device)
                .with("analysis.threshold", threshold)
                .with("analysis.smallest-lesion-mm3", smallestLesionMm3);
        AnalysisSettings defaults = AnalysisSettings.defaults(Home.resolve(""));
        int threadCount = merged.integer("analysis.threads", 0, 1024);
        int gpuMemoryMb = merged.integer("analysis.gpu-memory-mb", 256, 1 << 20);
        return new AnalysisSettings(
                defaults.atlas(),
                defaults.brainPack(),
                packs.lesionPack(merged),
                threadCount == 0 ? defaults.threads() : threadCount,
                merged.value("analysis.device", text -> Device.parse(text, gpuMemoryMb)),
                merged.optional("analysis.threshold").isPresent() ? merged.decimal("analysis.threshold", 0, 1) : null,
                merged.decimal("analysis.smallest-lesion-mm3", 0, 1_000_000),
                clipping == null ? null : new AnalysisSettings.Clipping(clipping[0], clipping[1]),
                packs.mp2ragePack(merged),
                packs.changeDecider(merged),
                merged.isOn("results.mcdonald-areas"));
    }
}
