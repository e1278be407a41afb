package org.lesionnode.inference;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lesionnode.volume.UnusableInputException;

/** A pack's manifest.json. Each network yields one map of probabilities; the pack's is their mean. */
public record Manifest(
        @JsonProperty(required = true) int format,
        @JsonProperty(required = true) String name,
        @JsonProperty(required = true) String version,
        @JsonProperty(required = true) Target finds,
        @JsonProperty(required = true) InputSpec input,
        @JsonProperty(required = true) double threshold,
        @JsonProperty(required = true) List<Network> networks) {
    static final String FILE = "manifest.json";
    private static final int FORMAT = 1;

    public enum Target {
        /** Shown the whole head. */
        @JsonProperty("brain")
        BRAIN,
        /** Shown the brain alone. */
        @JsonProperty("lesions")
        LESIONS
    }

    public record Network(
            @JsonProperty(required = true) String file,
            @JsonProperty(required = true) String sha256) {}

    public Manifest {
        networks = List.copyOf(networks);
        if (!(threshold > 0 && threshold < 1)) {
            throw new UnusableInputException("The threshold must lie between 0 and 1");
        }
    }

    public static Manifest read(Path pack) {
        Path file = pack.resolve(FILE);
        if (!Files.isRegularFile(file)) {
            throw new UnusableInputException(pack + " is not a model pack: it has no " + FILE);
        }
        try {
            ObjectMapper json = new ObjectMapper();
            JsonNode tree = json.readTree(file.toFile());
            if (tree.path("format").asInt() != FORMAT) {
                throw new UnusableInputException("%s has format '%s'; this release reads format %d"
                        .formatted(file, tree.path("format").asText(), FORMAT));
            }
            return json.treeToValue(tree, Manifest.class);
        } catch (JacksonException failure) {
            String cause = failure.getCause() instanceof UnusableInputException refusal
                    ? refusal.getMessage()
                    : failure.getOriginalMessage();
            throw new UnusableInputException(file + " is broken: " + cause, failure);
        } catch (IOException failure) {
            throw new UnusableInputException(file + " cannot be read: " + failure, failure);
        }
    }
}
