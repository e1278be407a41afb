import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lesionnode.analysis.VisitRecord;
import org.lesionnode.lesion.Change;
import org.lesionnode.volume.Volume;

/** A pair of visits that {@code lesion_training.change.benchmark} has written, with the truth of what has changed. */
record KnownPair(Scans scans, String name, JsonNode description) {
    static List<KnownPair> allIn(Scans scans) throws IOException {
        try (Stream<Path> folders = Files.list(scans.data())) {
            return folders.filter(folder -> Files.exists(folder.resolve("pair.json")))
                    .sorted()
                    .map(folder -> new KnownPair(scans, folder.getFileName().toString(), descriptionIn(folder)))
                    .toList();
        }
    }

    private static JsonNode descriptionIn(Path folder) {
        try {
            return new ObjectMapper().readTree(folder.resolve("pair.json").toFile());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    VisitRecord visit(int number) {
        return scans.real(name + "/visit" + number);
    }

    String group() {
        return description.get("group").asText();
    }

    boolean isStable() {
        return description.get("stable").asBoolean();
    }

    double coarsestSliceMm() {
        return description.get("visits").valueStream().mapToDouble(visit -> visit.get("slice_mm").asDouble()).max().orElseThrow();
    }

    /** Each painted change's voxels hold its number, on the later FLAIR's grid. */
    Volume truth() {
        return scans.image(name + "/visit2", "change");
    }

    /** The numbers of the new lesions that are large enough to count. */
    List<Integer> newLesions() {
        return description
                .get("changes")
                .valueStream()
                .filter(change -> change.get("kind").asText().equals("new")
                        && Change.counts(change.get("volume_mm3").asDouble()))
                .map(change -> change.get("number").asInt())
                .toList();
    }
}
