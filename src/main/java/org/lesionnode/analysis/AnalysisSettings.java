package org.lesionnode.analysis;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Internal;
import org.lesionnode.inference.Device;
import org.lesionnode.volume.UnusableInputException;

/**
 * How visits are analysed.
 *
 * @param threshold absent for the lesion pack's own
 * @param clipping absent for the lesion pack's own
 * @param mp2ragePack takes the lesion pack's place for a visit with an MP2RAGE; absent when that serves for all
 *
 * @param mcDonaldAreas whether results say which McDonald areas are involved
 */
public record AnalysisSettings(
        Path atlas,
        Path brainPack,
        Path lesionPack,
        int threads,
        Device device,
        @Nullable Double threshold,
        double smallestLesionMm3,
        @Nullable Clipping clipping,
        @Nullable Path mp2ragePack,
        ChangeDecider changeDecider,
        boolean mcDonaldAreas) {

    /** The percentiles to which each image is clipped. */
    public record Clipping(double low, double high) {}

    public AnalysisSettings {
        if (threads < 1 || threads > 1024) {
            throw new UnusableInputException("The number of threads must lie between 1 and 1024");
        }
        if (threshold != null && !(threshold > 0 && threshold < 1)) {
            throw new UnusableInputException("The threshold must lie between 0 and 1");
        }
        if (!(smallestLesionMm3 >= 0)) {
            throw new UnusableInputException("The smallest lesion volume cannot be negative");
        }
    }

    @Deprecated
    public AnalysisSettings(
            Path atlas,
            Path brainPack,
            Path lesionPack,
            int threads,
            Device device,
            @Nullable Double threshold,
            double smallestLesionMm3,
            @Nullable Clipping clipping) {
        this(atlas, brainPack, lesionPack, threads, device, threshold, smallestLesionMm3, clipping, null);
    }

    @Deprecated
    public AnalysisSettings(
            Path atlas,
            Path brainPack,
            Path lesionPack,
            int threads,
            Device device,
            @Nullable Double threshold,
            double smallestLesionMm3,
            @Nullable Clipping clipping,
            @Nullable Path mp2ragePack) {
        this(
                atlas,
                brainPack,
                lesionPack,
                threads,
                device,
                threshold,
                smallestLesionMm3,
                clipping,
                mp2ragePack,
                ChangeDecider.BuiltInRule.RULES,
                true);
    }

    @Internal
    public AnalysisSettings deciding(ChangeDecider other) {
        return new AnalysisSettings(
                atlas,
                brainPack,
                lesionPack,
                threads,
                device,
                threshold,
                smallestLesionMm3,
                clipping,
                mp2ragePack,
                other,
                mcDonaldAreas);
    }

    public WantedSeries wantedSeries() {
        return WantedSeries.by(lesionPack, mp2ragePack);
    }

    /** The atlas and the packs that ship in the installation's folder, on every core of the CPU. */
    public static AnalysisSettings defaults(Path home) {
        return new AnalysisSettings(
                home.resolve("atlas"),
                home.resolve("models/brain"),
                home.resolve("models/default"),
                Runtime.getRuntime().availableProcessors(),
                Device.CPU,
                null,
                0,
                null,
                null,
                ChangeDecider.BuiltInRule.RULES,
                true);
    }
}
