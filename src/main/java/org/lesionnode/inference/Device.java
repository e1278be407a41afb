package org.lesionnode.inference;

import java.util.Locale;
import org.lesionnode.volume.UnusableInputException;

/**
 * Where networks are to run.
 *
 * @param gpu CUDA's index of the GPU
 * @param gpuMemoryMb the most that one network may claim of it
 */
public record Device(Choice choice, int gpu, int gpuMemoryMb) {
    public static final Device CPU = new Device(Choice.CPU, 0, 0);

    public enum Choice {
        /** The first GPU while it works, otherwise the CPU. */
        AUTO,
        CPU,
        /** That GPU or nothing. */
        GPU
    }

    /** Reads {@code auto}, {@code cpu} or a GPU's index. */
    public static Device parse(String text, int gpuMemoryMb) {
        String word = text.toLowerCase(Locale.ROOT);
        if (word.matches("\\d{1,3}")) {
            return new Device(Choice.GPU, Integer.parseInt(word), gpuMemoryMb);
        }
        return switch (word) {
            case "auto" -> new Device(Choice.AUTO, 0, gpuMemoryMb);
            case "cpu" -> CPU;
            default -> throw new UnusableInputException("a device is auto, cpu or a GPU's index, such as 0");
        };
    }
}
