package org.lesionnode.node.routing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.lesionnode.node.files.DataFolder;

/** Finds the YAML files in the folder of routes. A name's first digit says which process runs the file. */
public final class RouteFiles {
    private static final String ANALYSIS_PREFIX = "2-";
    private static final String RETRIEVAL_PREFIX = "5-";
    private static final List<String> SHIPPED =
            List.of("1-receive.yaml", "2-analyse.yaml", "3-deliver.yaml", "4-clean-up.yaml", "5-priors.yaml");

    private RouteFiles() {}

    public static List<Path> ofNode(Path folder, boolean analyses, boolean retrieves) throws IOException {
        return in(
                folder,
                name -> (analyses || !name.startsWith(ANALYSIS_PREFIX))
                        && (retrieves || !name.startsWith(RETRIEVAL_PREFIX)));
    }

    public static List<Path> ofWorker(Path folder) throws IOException {
        return in(folder, name -> name.startsWith(ANALYSIS_PREFIX));
    }

    static boolean isShipped(Path file) {
        return SHIPPED.contains(file.getFileName().toString());
    }

    /** The shipped files come first, and are listed even when missing: the node cannot work without them. */
    private static List<Path> in(Path folder, Predicate<String> wanted) throws IOException {
        Stream<String> own = DataFolder.namesIn(folder).stream().filter(name -> name.matches("(?i)[^.].*\\.ya?ml"));
        return Stream.concat(SHIPPED.stream(), own)
                .distinct()
                .filter(wanted)
                .map(folder::resolve)
                .toList();
    }
}
