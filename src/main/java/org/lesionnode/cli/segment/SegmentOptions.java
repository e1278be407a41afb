package org.lesionnode.cli.segment;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lesionnode.cli.io.OutputFolder;
import org.lesionnode.volume.UnusableInputException;
import picocli.CommandLine.Option;

/** What {@code segment} does with each visit and where it writes, in LST-AI's flags. */
final class SegmentOptions {
    @Option(
            names = "--output",
            required = true,
            paramLabel = "DIR",
            description = "Gets the results; created if absent.")
    Path output = Path.of("");

    @Option(
            names = {"--stripped", "--skull-stripped"},
            description = "The images have no skull.")
    boolean stripped;

    @Option(
            names = {"--segment-only", "--segment_only"},
            description = "Does not locate the lesions.")
    boolean segmentOnly;

    @Option(
            names = {"--annotate-only", "--annotate_only"},
            description = "Locates the lesions of --existing-seg, and finds none itself.")
    boolean annotateOnly;

    @Option(
            names = {"--existing-seg", "--existing_seg"},
            paramLabel = "MASK",
            description = "A lesion mask on the FLAIR's grid.")
    private String existingMask = "";

    @Option(names = "--temp", paramLabel = "DIR", description = "Keeps the images and masks of each step.")
    private String temp = "";

    @Option(
            names = {"--probability-map", "--probability_map"},
            description = "Also writes each network's probabilities and their mean, to --temp or else to --output.")
    boolean probabilityMaps;

    @Option(names = "--fast-mode", description = "Changes nothing; accepted for scripts written for LST-AI.")
    boolean fastMode;

    @Nullable
    Path existingMask() {
        return pathOrNone(existingMask);
    }

    @Nullable
    Path temp() {
        return pathOrNone(temp);
    }

    // For LST-AI, an empty word is the same as no flag.
    private static @Nullable Path pathOrNone(String word) {
        return word.isEmpty() ? null : Path.of(word);
    }

    void requireOneMode() {
        if (annotateOnly == existingMask.isEmpty()) {
            throw new UnusableInputException("--annotate_only and --existing_seg need each other");
        }
        if (annotateOnly && segmentOnly) {
            throw new UnusableInputException("--annotate_only and --segment_only exclude each other");
        }
    }

    /** For the visit of this name in a batch; the only visit's name is empty. */
    void prepareFolders(String name) {
        OutputFolder.prepare(output.resolve(name));
        if (!temp.isEmpty()) {
            OutputFolder.prepare(Path.of(temp).resolve(name));
        }
    }
}
